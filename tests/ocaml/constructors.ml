class pair a b = object method sum = a + b method swap = (new pair) b a end
class from_ten = pair 10
class ['a] box (content : 'a) = object val mutable content = content method get = content end
let ticks = ref 0
let tick () = incr ticks; !ticks
let make = new pair
let after_tick = new pair (tick ())
let wrap = new box
let apply f x = f x
let sums = (make 1 2)#swap#sum + (after_tick 10)#sum + (after_tick 20)#sum + (apply (new from_ten) 5)#sum
let result = sums + (if (wrap true)#get then (wrap 100)#get else 0)
