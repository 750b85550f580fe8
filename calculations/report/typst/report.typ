// A submission's report. All that it says comes as JSON from `calculations/report/content.py`.

#import "look.typ": *
#import "blocks.typ": set-blocks
#import "cover.typ": cover-page, footer, header, watermark

#let report = json(bytes(sys.inputs.report))
#let cover = report.cover

#set document(title: cover.project + " · " + cover.submission, keywords: cover.sha256)
#set page(
  paper: "a4",
  margin: (left: 19mm, right: 13mm, top: 20mm, bottom: 18mm),
  header: header(cover),
  footer: footer(cover),
  foreground: watermark(cover),
)
#set text(
  font: ("Noto Sans CJK JP", "DejaVu Sans"), size: 8.2pt, fill: ink, lang: report.language,
  top-edge: 0.8em, bottom-edge: -0.14em,
)
#set par(leading: 0.38em, spacing: 0.8em)
#set block(spacing: 0.9em)
#set list(spacing: 0.55em)
#set table(stroke: (x: none, top: none, bottom: hairline), inset: (x: 3pt, y: 2.6pt))
#set table.cell(breakable: false)

#set heading(numbering: (..numbers) => if numbers.pos().len() <= 2 { numbers.pos().map(str).join(".") })
#show heading: it => if it.level > 2 or it.numbering == none { block(sticky: true, it.body) } else { it }
#show heading.where(level: 1): set text(size: 13pt, fill: accent)
#show heading.where(level: 1): set block(above: 20pt, below: 9pt)
#show heading.where(level: 2): set text(size: 10.2pt)
#show heading.where(level: 2): set block(above: 17pt, below: 7pt)
#show heading.where(level: 3): set text(size: 8.6pt, fill: accent)
#show heading.where(level: 3): set block(above: 11pt, below: 5pt)
#show heading.where(level: 4): set text(size: 7.6pt)
#show heading.where(level: 4): set block(above: 9pt, below: 4pt)
#show outline.entry.where(level: 1): set text(weight: "bold")
#show outline.entry.where(level: 1): set block(above: 10pt)
#set outline.entry(fill: text(fill: muted, weight: "regular", repeat(gap: 0.25em)[.]))

#cover-page(cover)
#pagebreak()
#outline(title: cover.contents, depth: 2)
#set-blocks(report.blocks, report.figures)
