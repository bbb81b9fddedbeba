class ['a] cell (first : 'a) = object
  val content = first
  method get = content
  method set content = {< content >}
end
class ['a] counted first = object
  inherit ['a] cell first as plain
  val writes = 0
  method writes = writes
  method count = {< writes = writes + 1 >}
  method! set x = (plain#set x)#count
end
let flag = (new counted false)#set true
let number = ((new counted 1)#set 2)#set 3
let result = if flag#get then number#get * 10 + number#writes else 0
