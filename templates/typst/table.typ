// A page of a table. Each column is one paragraph: a cell for every figure would take minutes for the whole table.
#import "style.typ": *

#let ruled(data, pitch, stretch) = {
  let (header, kinds, widths, columns, groups) = data
  let kinds = kinds.clusters()
  let shares = kinds.zip(widths).map(((kind, width)) => width + if kind == "l" { 0.6 } else { 1.6 })
  let divides(x) = (
    kinds.at(x) == "a" or (kinds.at(x) == "d" and x + 1 < kinds.len()) or (kinds.at(1) == "l" and x == 6)
  )
  set text(top-edge: pitch * 0.78, bottom-edge: -pitch * 0.22)
  set par(leading: 0pt)
  grid(
    columns: shares.map(share => if stretch { share * 1fr } else { share * 0.48em }),
    stroke: (x, y) => (right: if divides(x) { hair }, bottom: if y == 0 { hair }),
    inset: (x, y) => (y: if y == 0 { 2pt } else { 1.6pt }, right: if kinds.at(x) == "l" { 0pt } else { 0.45em }),
    align: right,
    ..header.map(words => box(width: 200%, align(right, words))),
    ..columns.enumerate().map(((index, figures)) => {
      let kind = kinds.at(calc.rem(index, kinds.len()))
      if kind == "d" { text(0.88em, figures) } else if stretch and kinds.at(1) == "l" and kind != "v" { heavy(figures) } else { figures }
    }),
  )
}

#let table-page(title, span, panels, parts, foot, whole) = {
  if whole { pagebreak(weak: true) }
  let lines = calc.max(..panels.map(panel => panel.last()))
  let pitch = if not whole { 10pt } else if lines > 51 { 10.6pt } else { 13pt }
  let margin = if parts == () { () } else {
    (pad(x: 3pt, top: 4pt, bottom: 2pt, text(7.5pt, stack(spacing: if whole { 9pt } else { 3pt }, align(center)[P. P.], ..parts.map(part => ruled(part, pitch * 0.82, false))))),)
  }
  let narrow = parts == () and panels.len() == 1 and panels.first().at(2).sum() < 60
  block(breakable: false, width: 100%, inset: (x: if narrow { 30mm } else { 0mm }), below: 1.2em, {
    set block(spacing: 5pt)
    block(text(if whole { 11pt } else { 9pt }, title + h(1fr) + strong(span)))
    text(if whole { 9pt } else { 8.5pt }, grid(
      columns: panels.map(_ => 1fr) + margin.map(_ => auto),
      stroke: rule,
      ..panels.map(panel => ruled(panel, pitch, true)),
      ..margin,
    ))
    if foot != "" { block(text(8pt, foot)) }
  })
}
