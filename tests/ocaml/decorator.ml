class coffee = object
  method price = 200
  method calories = 2
end
class with_milk (base : #coffee) = object
  method price = base#price + 30
  method calories = base#calories + 50
end
class doubled base = object
  inherit with_milk base as single
  method! price = 2 * single#price
end
let special = object inherit coffee method! price = 150 method origin = 3 end
let order = new doubled (new with_milk special)
let result = order#price * 1000 + order#calories
