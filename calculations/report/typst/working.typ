// The working: the boxes of `calculations/presentation/typeset.py` as mathematics.

#import "look.typ": *

#let tight = ("′", "°", "Σ", "√", "/")

// A fraction within a fraction keeps its size, so that its figures can be read.
#let set-box(node, in-script: false) = {
  let (kind, ..parts) = node
  if kind == "var" { $#symbol(parts.first())$.body }
  else if kind == "word" or kind == "num" { math.upright(parts.first()) }
  else if kind == "op" {
    let sign = parts.first()
    if sign == " " { h(0.17em) }
    else if sign in tight { math.class("normal", math.upright(symbol(sign))) }
    else { $#symbol(sign)$.body }
  }
  else if kind == "fence" { math.lr([#symbol(parts.at(0))#set-box(parts.at(1), in-script: in-script)#symbol(parts.at(2))]) }
  else {
    let inner = parts.enumerate().map(((index, part)) => {
      set-box(part, in-script: in-script or (index == 1 and kind in ("sup", "sub")))
    })
    if kind == "row" { inner.join() }
    else if kind == "frac" { math.frac(..inner.map(part => if in-script { part } else { math.display(part) })) }
    else if kind == "sup" { math.attach(inner.at(0), tr: inner.at(1)) }
    else if kind == "sub" { math.attach(inner.at(0), br: inner.at(1)) }
    else if kind == "sqrt" { math.sqrt(..inner) }
    else if kind == "bar" { math.overline(..inner) }
    else { panic("unknown box", kind) }
  }
}

// A fraction cannot break, so one that is wider than its column shrinks.
#let fitted(body) = context {
  let (room, width) = (95mm, measure(body).width)
  if width > room { box(scale(room / width * 100%, reflow: true, box(width: width + 1pt, body))) } else { body }
}

// A line may break between pieces, and before an equals sign.
#let equation(line) = {
  show math.equation: set text(
    font: ("New Computer Modern Math", "Noto Sans CJK JP"), size: 8.4pt, top-edge: "bounds", bottom-edge: "bounds",
  )
  set par(leading: 0.55em)
  let equals = $=$ + h(0.3em)
  for (index, side) in line.sides.enumerate() {
    for (turn, piece) in side.enumerate() {
      let body = box({
        if index > 0 and turn == 0 { equals }
        math.equation(math.display(set-box(piece)))
      })
      if piece.flatten().len() > 24 { fitted(body) } else { body }
      [ ]
    }
  }
  box({
    if line.sides.len() > 0 { equals }
    if line.replaced != "" [#strike(line.replaced) → ]
    strong(words(line.value))
    if line.unit != "" [ #text(fill: muted, line.unit)]
  })
}

#let line-cells(line) = {
  let is-long = line.sides.any(side => side.len() > 40)
  let origin = if line.needs_a_look { text(fill: tones.warn, weight: "bold", line.origin) } else { line.origin }
  let remarks = ((line.origin, origin), (line.source, words(line.source))).filter(pair => pair.first() != "")
  (quiet(line.number), cell(line.label), equation(line), quiet(remarks.map(array.last).join([ · ])))
    .map(body => table.cell(fill: if line.needs_a_look { washes.warn }, breakable: is-long, body))
}

#let working(sections) = {
  set text(size: 7.2pt)
  table(
    columns: (6mm, 44mm, 1fr, 30mm),
    align: (right + horizon, horizon, horizon, horizon),
    inset: (x: 2.5pt, y: 2.8pt),
    ..for section in sections {
      if section.title != "" {
        (table.header(table.cell(colspan: 4, align: left, fill: shade, strong(words(section.title)))),)
      }
      section.lines.map(line-cells).flatten()
    },
  )
}
