// The look of every PDF. The Jinja templates beside this file only call these functions with data.
#let hair = 0.35pt
#let rule = 0.7pt
#let fault = rgb("#a3201a")
#let margin = (x: 16mm, y: 15mm)

#let manuscript(title, lang, numbered, first-page, body) = {
  set document(title: title, date: none)
  set page(paper: "a4", margin: margin, numbering: if numbered { (page, ..) => str(page + first-page - 1) })
  set text(font: ((name: "Libertinus Serif", covers: regex("[·′″]")), "New Computer Modern"), size: 10pt, lang: lang)
  set par(leading: 0.55em)
  show heading.where(level: 1): it => block(width: 100%, below: 1.1em, align(center, text(14pt, it.body)))
  show heading.where(level: 2): it => block(above: 1.5em, below: 0.8em, sticky: true, text(11pt, it.body))
  set sub(typographic: false)
  set super(typographic: false)
  body
}

// Heavier without being wider, so that digits stay in their columns.
#let heavy(body) = text(stroke: 0.25pt, body)
#let marked(body) = highlight(fill: rgb("#f7dcd6"), underline(offset: 1.5pt, evade: false, text(fill: fault, body)))

#let ruled-table(aligns, header, cells) = table(
  columns: aligns.clusters().map(how => if how == "p" { 1fr } else { auto }),
  align: aligns.clusters().map(how => if how == "r" { right } else { left }),
  stroke: (_, y) => if y > 1 and "p" in aligns { (top: 0.2pt + luma(170)) },
  inset: (x: 4pt, y: 2.8pt),
  table.header(table.hline(stroke: rule), ..header.map(emph), table.hline(stroke: hair)),
  ..cells,
  table.hline(stroke: rule),
)
