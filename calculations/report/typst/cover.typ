// The cover with its sign-off block, and what stands on every page.

#import "look.typ": *

#let tone-of(cover) = if cover.is_draft { "bad" } else { "good" }

#let shortened(string, most) = {
  let letters = string.replace("\n", " ").clusters()
  if letters.len() > most { letters.slice(0, most).join() + "…" } else { letters.join() }
}

#let header(cover) = context if here().page() > 1 {
  set text(size: 6.8pt, fill: muted)
  // The section that the page begins with, whether it starts there or runs on.
  let next = query(selector(<running>).after(here())).at(0, default: none)
  let at = if next != none { next.location().position() }
  let starts-here = at != none and at.page == here().page() and at.y < 32mm
  let running = if starts-here { next } else { query(selector(<running>).before(here())).at(-1, default: none) }
  grid(
    columns: (1fr, auto, auto), inset: (bottom: 4pt), stroke: (bottom: hairline),
    [#shortened(cover.project, 30) · #cover.submission],
    if running != none { pad(right: 4mm, shortened(running.value, 42)) },
    text(weight: "bold", fill: tones.at(tone-of(cover)), cover.mark),
  )
}

#let footer(cover) = {
  set text(size: 6.4pt, fill: muted)
  mono("SHA-256 " + cover.sha256)
  h(1fr)
  context text(size: 7.5pt, fill: ink)[#here().page() / #counter(page).final().first()]
}

#let watermark(cover) = if cover.is_draft {
  let size = if cover.mark.len() > 9 { 52pt } else { 110pt }
  rotate(-50deg, text(size: size, weight: "bold", fill: tones.bad.transparentize(94%), cover.mark))
}

#let sign-off(signatures) = table(
  columns: (1fr,) * signatures.len(), rows: (auto, auto, auto), align: center + horizon, inset: 6pt,
  stroke: (_, y) => (x: 0.6pt + ink, top: if y == 0 { 0.6pt + ink } else { hairline }, bottom: 0.6pt + ink),
  ..signatures.map(each => table.cell(fill: shade, each.role)),
  ..signatures.map(each => pad(y: 5mm, text(size: if each.name.len() > 80 { 7pt } else { 11pt }, words(each.name)))),
  ..signatures.map(each => text(fill: muted, each.time)),
)

#let labelled(rows) = grid(
  columns: (30mm, 1fr), column-gutter: 3mm, row-gutter: 8pt,
  ..rows.map(((name, body)) => (text(fill: muted, words(name)), words(body))).flatten(),
)

#let cover-page(cover) = {
  set text(size: 9pt)
  let tone = tone-of(cover)
  v(2fr)
  text(size: 13pt, fill: accent, weight: "bold", tracking: 0.04em, cover.name)
  block(above: 4mm, below: 8mm, line(length: 100%, stroke: 1.2pt + accent))
  par(text(size: if cover.project.len() > 90 { 14pt } else { 24pt }, weight: "bold", words(cover.project)))
  if cover.title != "" { block(above: 7mm, text(size: if cover.title.len() > 120 { 11pt } else { 16pt }, words(cover.title))) }
  block(above: 6mm, text(size: 11pt, fill: muted, cover.submission))
  v(3fr)
  labelled(cover.about)
  block(above: 9mm, below: 5mm, width: 100%, inset: 9pt, fill: washes.at(tone), stroke: (left: 2pt + tones.at(tone)), {
    text(size: 13pt, weight: "bold", fill: tones.at(tone), cover.mark)
    parbreak()
    cover.standing
  })
  block(breakable: false, sign-off(cover.signatures))
  block(above: 5mm, text(size: 8.6pt, mono(cover.sha256)))
  quiet(cover.hash_note)
  if cover.remarks.len() > 0 { block(above: 7mm, text(size: 8pt, labelled(cover.remarks))) }
  v(1fr)
}
