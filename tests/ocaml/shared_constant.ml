class grid step =
  let origin = step * 10 in
  fun start -> object
    val at = origin + start
    method at = at
    method next = {< at = at + step >}
  end
class coarse = grid 5
class from_one = coarse 1
class shown = object inherit from_one method double = 2 * at end
let result = (new shown)#next#next#double
