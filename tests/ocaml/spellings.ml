(* A string in a comment may hold "*)" *)
(* or "(*" *)
let numbers = 1_000 + 0x1F + 0XfF + 0o17 + 0b1_01 + -0x10
let rec (fac : int -> int) = fun (n : int) : int -> if n = 0 then 1 else n * fac (n - 1)
let (pair : int * int) = (fun a b : (int * int) -> (a, b)) 1 2
let combine both = if both true false then 1 else 2
let unevaluated = if (&&) false (1 / 0 = 0) || (||) true (1 / 0 = 0) then 10 else 20
let cell = ref 0
let () = incr cell; ;;
let counted = let u = incr cell; in if incr cell; true; then !cell else 0
let result = numbers + fac 5 + snd pair + combine (&&) * 3 + combine (||) + unevaluated + counted
