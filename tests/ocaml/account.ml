class account (owner : int) = object (self)
  val balance = 0
  method owner = owner
  method balance = balance
  method deposit n = {< balance = balance + n >}
  method withdraw n = if n > balance then self else {< balance = balance - n >}
end
class savings owner rate = object (self)
  inherit account owner as super
  method interest = self#deposit (self#balance * rate / 100)
  method! withdraw n = super#withdraw (n + 1)
end
let a = (((new savings 7 10)#deposit 200)#withdraw 99)#interest
let result = a#balance * 10 + a#owner
