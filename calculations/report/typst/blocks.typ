// Sets the blocks of `calculations/report/blocks.py`.

#import "look.typ": *
#import "working.typ": working

#let width-of(column) = if column.ends-with("*") { (column.len() - 1) * 1fr } else { float(column.slice(1)) * 1mm }

// One column of a bundle. It gets room beyond its cell, since a line that wrapped would shift all below it.
#let lines(values, column) = {
  set par(leading: 0.55em)
  let line(value) = if value == "" { "\u{a0}" } else if type(value) == str { value } else { cell(value) }
  pad(..if column.starts-with("r") { (left: -99mm) } else { (right: -99mm) }, values.map(line).join("\n"))
}

// A row of one cell is a heading within the table.
#let data-table(it) = block(breakable: it.rows.len() > 3 or it.rows.any(row => row.any(is-tall)), {
  set text(size: 7.2pt)
  let count = it.columns.len()
  table(
    columns: it.columns.map(width-of),
    align: it.columns.map(column => if column.starts-with("r") { right } else { left }),
    table.header(..it.heads.map(head => table.cell(
      fill: shade, align: bottom, stroke: (bottom: 0.5pt + muted), text(size: 6.5pt, fill: muted, head),
    ))),
    ..for row in it.rows {
      if type(row) == dictionary { row.bundle.zip(it.columns).map(pair => lines(..pair)) }
      else if row.len() != count { (table.header(level: 2, table.cell(colspan: count, strong(row.first()))),) }
      else if row.any(is-tall) { row.map(value => table.cell(breakable: true, cell(value))) }
      else { row.map(cell) }
    },
  )
})

#let facts(it) = {
  set text(size: 7.2pt)
  let fact((name, value, unit)) = {
    let is-long = type(value) == str and value.len() > 26
    grid.cell(stroke: (bottom: hairline), grid(
      columns: if is-long { (2fr, 3fr) } else { (1fr, auto) }, column-gutter: 2mm, align: (left, right),
      text(fill: muted, words(name)), [#cell(value)#if unit != "" [ #quiet(unit)]],
    ))
  }
  block(breakable: it.entries.len() > 16 or it.entries.any(entry => entry.any(is-tall)), grid(
    columns: (1fr,) * it.columns, column-gutter: 6mm, inset: (x: 3pt, y: 2.6pt), ..it.entries.map(fact),
  ))
}

#let tiles(it) = block(sticky: true, breakable: false, grid(
  columns: (1fr,) * 4, column-gutter: 1.5mm, fill: (x, _) => if x < it.tiles.len() { shade }, inset: (x: 6pt, y: 3pt),
  ..range(4).map(index => if index < it.tiles.len() {
    grid.cell(inset: (top: 5pt), text(size: 6.6pt, fill: muted, it.tiles.at(index).first()))
  }),
  ..it.tiles.map(((_, value, unit)) => grid.cell(
    inset: (bottom: 6pt), [#text(size: 10.5pt, weight: "bold", cell(value)) #quiet(unit)],
  )),
))

#let notice(it) = block(
  width: 100%, fill: washes.at(it.tone), stroke: (left: 1.5pt + tones.at(it.tone)), inset: (x: 7pt, y: 5pt),
  {
    set text(size: 7.4pt)
    block(sticky: true, below: 0.6em, text(weight: "bold", fill: tones.at(it.tone), it.title))
    list(..it.lines.map(words))
  },
)

#let ring(it) = box(width: 25mm, inset: (y: 1mm), align(center, {
  let (node, outer, inner) = it.diameters.map(share => share * 15mm)
  let disc(size, ..look) = place(center + horizon, circle(width: size, ..look))
  box(width: 15mm, height: 15mm, {
    if node > outer { disc(node, fill: rgb("#e2e5e8"), stroke: 0.4pt + ink) }
    disc(outer, fill: rgb("#a5afb9"), stroke: 0.4pt + ink)
    if inner > 0mm { disc(inner, fill: white, stroke: 0.4pt + ink) }
  })
  linebreak()
  text(size: 6.2pt, it.caption)
}))

#let set-blocks(blocks, figures) = for it in blocks {
  if it.kind == "heading" {
    if it.new_page { pagebreak(weak: true) }
    let title = heading(level: it.level, words(it.text))
    if it.anchor == none { title } else [#title#label(it.anchor)]
    if it.level <= 2 or it.anchor != none [#metadata(it.text)<running>]
  } else if it.kind == "paragraph" {
    par(if it.quiet { quiet(words(it.text)) } else { words(it.text) })
  } else if it.kind == "stamp" {
    block(sticky: true, above: 0.5em, text(size: 6.2pt, fill: muted, words(it.text)))
  } else if it.kind == "figure" {
    block(breakable: false, {
      if it.caption != "" { block(below: 2pt, text(size: 7.2pt, weight: "bold", words(it.caption))) }
      image(bytes(figures.at(it.index)), format: "svg", width: 100%)
    })
  } else if it.kind == "beside" {
    let is-single = it.parts.len() == 1
    grid(
      columns: it.widths_mm.map(width => if is-single { width * 1mm } else { width * 1fr }),
      column-gutter: 4mm,
      ..it.parts.map(part => set-blocks(part, figures)),
    )
  } else if it.kind == "working" {
    working(it.sections)
  } else if it.kind == "rings" {
    par(it.rings.map(ring).join())
  } else {
    (table: data-table, facts: facts, tiles: tiles, notice: notice).at(it.kind)(it)
  }
}
