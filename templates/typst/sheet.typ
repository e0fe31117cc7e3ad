// A sheet. Nested grids would lay each figure out dozens of times, so every piece is measured once,
// carries its size with it, and is then put in place.
#import "style.typ": *

#let piece(body) = (..measure(body), body: body)
#let put(x, y, body) = place(top + left, dx: x, dy: y, body)
#let across(x, y, length, stroke) = put(x, y, line(length: length, stroke: stroke))
#let down(x, y, length) = put(x, y, line(length: length, angle: 90deg, stroke: hair))
#let widest(pieces) = calc.max(0pt, ..pieces.map(each => each.width))
#let tallest(pieces) = calc.max(0pt, ..pieces.map(each => each.height))
#let sized(width, height, body) = (width: width, height: height, body: block(width: width, height: height, body))

#let beside(pieces, gap) = {
  let (x, body) = (0pt, [])
  for each in pieces {
    body += put(x, 0pt, each.body)
    x += each.width + gap
  }
  sized(x - gap, tallest(pieces), body)
}

#let centred-below(pieces, gap) = {
  let (y, width, body) = (0pt, widest(pieces), [])
  for each in pieces {
    body += put((width - each.width) / 2, y, each.body)
    y += each.height + gap
  }
  sized(width, y - gap, body)
}

#let row(label, head, widest, pad, tail, ruled, result, room, places) = (
  label: label, head: head, widest: widest, pad: pad, tail: tail, ruled: ruled, result: result, room: room,
  places: places,
)

// Text of no height, so that putting it at y sets its baseline there.
#let on-baseline(body) = piece(box({
  set text(top-edge: "baseline", bottom-edge: "baseline", spacing: 75%)
  set par(leading: 3em)
  body
}))

#let column(rows) = {
  let pitch = if rows.any(row => row != none and row.room > 0) { 18pt } else { 12.6pt }
  let rows = rows.map(row => if row != none {
    let figure = on-baseline(if row.room > 0 { box(width: row.room * 6pt, repeat(gap: 1pt, text(6pt)[.])) + text(6pt, str(row.places)) } else {
      let digits = [] + row.head + hide(row.pad) + row.tail
      if row.result { heavy(digits) } else { digits }
    })
    let indent = if row.head == row.widest or row.room > 0 { 0pt } else {
      calc.max(0pt, on-baseline(row.widest).width - on-baseline(row.head).width)
    }
    (..row, label: on-baseline(row.label), figure: figure, indent: indent, width: indent + figure.width)
  })
  let written = rows.filter(row => row != none)
  let divide = widest(written.map(row => row.label)) + 4pt
  let width = divide + 4pt + widest(written) + 1pt
  let (y, body) = (0pt, [])
  for row in rows {
    if row == none {
      y += 7pt
      continue
    }
    if row.ruled {
      body += across(0pt, y + 0.5pt, width, hair)
    }
    let height = pitch + if row.ruled { 1.5pt } else { 0pt }
    body += down(divide, y, height)
    y += height
    body += put(divide - 4pt - row.label.width, y - 3.2pt, box(width: row.label.width + 1pt, row.label.body))
    body += put(divide + 4pt + row.indent, y - 3.2pt, box(width: row.figure.width + 1pt, row.figure.body))
    if row.result { body += across(divide, y, width - divide, rule) }
  }
  sized(width, y, body)
}

#let padding = 6pt

#let panel(heading, formulas, columns, figure) = {
  let parts = formulas.map(((formula, number)) => piece(box({
    set text(top-edge: "bounds", bottom-edge: "bounds")
    $display(formula)$ + if number != "" { h(1em) + text(0.85em, number) }
  })))
  // Formulas of neighbouring panels take the same room, so that their columns start level.
  parts = parts.map(each => {
    let height = if each.height > 14pt { calc.max(each.height, 26pt) } else { 11pt }
    sized(each.width + 1pt, height, put(0pt, (height - each.height) / 2, each.body))
  })
  if columns != () { parts.push(beside(columns, 16pt)) }
  if figure != "" { parts.push(piece(image(bytes(figure), format: "svg"))) }
  let (heading, content) = (piece(emph(heading)), centred-below(parts, 5pt))
  let top = padding + if heading.width > 0pt { 12pt } else { 0pt }
  (
    width: widest((heading, content)) + 2 * padding,
    height: top + content.height + padding,
    at: (x, y, width) => {
      put(x + padding, y + padding, heading.body)
      put(x + (width - content.width) / 2, y + top, content.body)
    },
  )
}

#let frame(bands, width) = {
  let (y, body) = (0pt, [])
  for panels in bands {
    let (x, height) = (0pt, tallest(panels))
    let spare = (width - panels.map(panel => panel.width).sum()) / panels.len()
    for panel in panels {
      let share = if widest(panels) * panels.len() <= width { width / panels.len() } else { panel.width + spare }
      body += (panel.at)(x, y, share)
      if x > 0pt { body += down(x, y, height) }
      x += share
    }
    if y > 0pt { body += across(0pt, y, width, hair) }
    y += height
  }
  body += put(0pt, 0pt, rect(width: width, height: y, stroke: hair))
  body += put(-1.8pt, -1.8pt, rect(width: width + 3.6pt, height: y + 3.6pt, stroke: 1pt))
  sized(width, y, body)
}

#let heading-of(title, given, width) = {
  align(center, text(1.25em, weight: "bold", title))
  let value((label, figure)) = box(box(width: calc.max(11pt, measure(label).width), label) + [ \= ] + figure)
  let captions = calc.min(widest(given.map(((caption, _)) => piece(caption))) + 1pt, width * 0.4)
  if given != () {
    grid(
      columns: (captions, 1fr), column-gutter: 1.2em, row-gutter: 0.65em,
      ..given.map(((caption, values)) => (caption, values.map(value).join(box(width: 1.4em) + sym.zws))).flatten(),
    )
  }
}

#let foot-of(warnings, foot, signatures) = {
  for warning in warnings { block(stroke: (left: 1.5pt), inset: (left: 5pt, y: 2pt), text(0.9em, warning)) }
  if foot != "" { block(text(0.8em, foot)) }
  if signatures != () {
    v(1.1em)
    let rooms = signatures.map(words => text(0.9em, words + [ ] + box(width: 1fr, repeat(gap: 1.5pt)[.])))
    grid(columns: (3fr, 3fr, 2fr), column-gutter: 1.2em, ..rooms)
  }
}

// A sheet knows the least width that it needs, and can be set at any greater one.
#let sheet(title, given, bands, comparison, warnings, foot, signatures) = {
  let compared = if comparison == none { () } else { (piece(text(0.9em, ruled-table(..comparison))),) }
  (
    width: calc.max(120mm, widest(compared), ..bands.map(panels => panels.map(panel => panel.width).sum())),
    at: width => {
      let running(body) = piece(block(width: width, { set block(spacing: 0.9em); body }))
      let (head, feet) = (running(heading-of(title, given, width)), running(foot-of(warnings, foot, signatures)))
      centred-below((head, frame(bands, width), ..compared, feet), 10pt)
    },
  )
}

// One page. What is too wide or too tall for it is set wider and then reduced.
#let sheet-page(note, spread, make-sheets) = page(flipped: spread, context {
  let room = if spread { (297mm, 210mm) } else { (210mm, 297mm) }
  let (width, height) = (room.at(0) - 2 * margin.x, room.at(1) - 2 * margin.y)
  let sheets = make-sheets()
  let (pair, below) = (sheets.slice(0, calc.min(2, sheets.len())), sheets.slice(calc.min(2, sheets.len())))
  let gutter = if spread { 9mm } else { 0mm }
  let least = pair.map(sheet => sheet.width).sum()
  let set-at(width) = centred-below(
    (
      ..if note == "" { () } else { (piece(block(width: width, text(0.9em, note))),) },
      beside(pair.map(sheet => (sheet.at)((width - gutter) * (sheet.width / least))), gutter),
      ..below.map(sheet => (sheet.at)(calc.max(sheet.width, width * 0.7))),
    ),
    14pt,
  )
  let whole = set-at(calc.max(width, least + gutter))
  if whole.height / height > whole.width / width { whole = set-at(width * (whole.height / height)) }
  let factor = calc.min(1.0, width / whole.width, height / whole.height)
  put(0pt, 0pt, scale(factor * 100%, origin: top + left, whole.body))
})
