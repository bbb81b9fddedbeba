type set = < has : int -> bool; add : int -> set; size : int >
class node (left : set) key (right : set) = object
  val left = left
  val right = right
  method has x = x = key || (if x < key then left else right)#has x
  method add x =
    if x < key then ({< left = left#add x >} :> set)
    else if x > key then ({< right = right#add x >} :> set)
    else ({< >} :> set)
  method size = left#size + 1 + right#size
end
class leaf = object (self)
  method has (_ : int) = false
  method add x = (new node (self :> set) x (self :> set) :> set)
  method size = 0
end
let s = ((((new leaf)#add 5)#add 2)#add 8)#add 2
let result = if s#has 8 && not (s#has 3) then s#size else 0
