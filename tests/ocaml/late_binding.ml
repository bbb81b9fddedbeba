class even_odd = object (self)
  method even n = n = 0 || self#odd (n - 1)
  method odd n = n <> 0 && self#even (n - 1)
end
class quick = object
  inherit even_odd as slow
  method! even n = if n > 10 then n mod 2 = 0 else slow#even n
end
let result = if (new quick)#odd 1000001 && not ((new quick)#even 7) then 1 else 0
