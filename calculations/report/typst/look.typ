// Colours, and the smallest parts: a string and a cell.

#let ink = rgb("#1d2733")
#let muted = rgb("#586574")
#let accent = rgb("#0b5fa5")
#let hairline = 0.4pt + rgb("#cfd6dd")
#let shade = rgb("#f1f4f7")
#let tones = (plain: ink, good: rgb("#00694e"), bad: rgb("#b3261e"), warn: rgb("#8a5300"))
#let washes = (plain: shade, good: rgb("#e8f4ef"), bad: rgb("#fbeceb"), warn: rgb("#fdf5e4"))

#let quiet(body) = text(size: 0.88em, fill: muted, body)
#let mono(body) = text(font: "DejaVu Sans Mono", body)

// A string stays a string, so nothing in it is markup. A run with no place to break may break anywhere.
#let unbroken = regex("[^\s\p{Han}\p{Hiragana}\p{Katakana}]{24,}")
#let words(string) = if string.len() < 24 or not string.contains(unbroken) { string } else {
  show unbroken: run => run.text.clusters().map(box).join()
  string
}

// What might not fit on one page must be free to break, or its end would be lost.
#let is-tall(value) = type(value) == str and (value.len() > 250 or "\n" in value)

#let cell(value) = if type(value) == str { words(value) } else if "page_of" in value {
  let target = label(value.page_of)
  link(target, context text(fill: accent, str(locate(target).page())))
} else if "see" in value {
  let target = label(value.see)
  link(target, [#words(value.text) #context quiet[(→ #counter(heading).at(target).map(str).join("."))]])
} else {
  if value.tone == "plain" { words(value.text) } else {
    text(fill: tones.at(value.tone), weight: if value.tone == "bad" { "bold" } else { "regular" }, value.text)
  }
  if value.note != "" { linebreak() + quiet(words(value.note)) }
}
