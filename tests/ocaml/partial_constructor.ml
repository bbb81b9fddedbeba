let made = ref 0
class ticket office = let number = (incr made; !made) in fun seat -> object method code = number + office + seat end
let issue = new ticket 0
let result = let first = (issue 0)#code in let second = (issue 0)#code in first * 10 + second
