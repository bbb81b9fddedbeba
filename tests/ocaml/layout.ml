(* OCaml takes no notice of lines. *)
let g a b = a + b
let v = g
1
2;;
let a = 1 let b = 2
  let c = g a
(b * 10)
class point x =
object
method x = x + 0
end class heir = point
7
let ticks = ref 0;;
incr
ticks;
incr ticks
let sign n
: int =
if n < 0 then
-1
else
1
let result = v + c + (new heir)#x * sign
!ticks
