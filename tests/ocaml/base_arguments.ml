(* The arguments of a base class are evaluated for each object, and a `let` in front of a class only once. *)
class c (r : int ref) = object method next = r := !r + 1; !r end
class own = object inherit c (ref 0) end
class own_heir = object inherit own method other = 0 end
class with_parameter (n : int) = object inherit own method n = n end
class of_function = object inherit with_parameter 1 end
class applied = c (ref 0)
class renamed = own
class making start = let r = ref start in object inherit c r end
class made = object inherit making 0 end
class local = object inherit (let r = ref 0 in c r) end
class shared = let r = ref 0 in object inherit c r end
class shared_heir = object inherit shared end
class two (r : int ref) () = object inherit c r end
class partial = two (ref 0)
class cloning = object inherit own method fresh = new cloning end
class twin = object inherit c (ref 0) method twin = new twin method same (o : twin) = o end
let ticks = ref 0
let tick () = incr ticks; !ticks
class numbered (n : int) = object method next = n end
class ticket = let start = 10 * tick () in object inherit numbered (start + tick ()) end
let ticks_before = !ticks

let second make = let first = (make ())#next in (make ())#next + first - first
let digit sum make = 10 * sum + second make
let a = digit (digit (digit 0 (fun () -> new own)) (fun () -> new own_heir)) (fun () -> new of_function)
let b = digit (digit (digit a (fun () -> new applied)) (fun () -> new renamed)) (fun () -> new made)
let d = digit (digit (digit b (fun () -> new local)) (fun () -> new shared)) (fun () -> new shared_heir)
let e = digit (digit d (fun () -> new partial ())) (fun () -> (new cloning)#fresh)
let one = new twin
let f = digit (digit (digit e (fun () -> object inherit own end)) (fun () -> new twin)) (fun () -> one#twin)
let result = (100 * f + second (fun () -> new ticket)) * 10 + ticks_before
