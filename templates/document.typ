// Sets the Document that report/formats/pdf.py hands over as JSON. Its strings are shown, never evaluated.
#let doc = json(bytes(sys.inputs.document))
#let lab = doc.laboratory

#set document(
  title: doc.running_head,
  author: if lab == none { () } else { lab.name },
  keywords: doc.imprint,
  date: datetime(..doc.date),
)
#set text(font: "Libertinus Serif", size: 10.5pt, lang: "en", number-type: "lining", ligatures: false)
#set par(leading: 0.55em, spacing: 0.85em)
#set page(
  paper: "a4",
  margin: (x: 18mm, y: 22mm),
  header: align(right, text(9pt, doc.running_head)),
  footer: context text(9pt)[
    #if doc.draft != none { strong(doc.draft) }
    #h(1fr) Page #counter(page).display() of #counter(page).final().first()
  ],
  background: if doc.draft != none { rotate(-35deg, text(110pt, weight: "bold", fill: luma(232))[DRAFT]) },
)
#show heading.where(level: 1): set text(12.5pt)
#show heading.where(level: 2): set text(10.5pt)
#show heading: set block(above: 1.5em, below: 0.8em)
#show math.equation: set text(font: "New Computer Modern Math")
// A long serial number or address would otherwise run off the page.
#show regex("[^\s]{28,}"): it => it.text.clusters().map(box).join()

#let words(spans) = for span in spans {
  if type(span) == str { span } else {
    emph(span.at(0))
    if span.at(1) != "" { sub(typographic: false, size: 0.72em, span.at(1)) }
  }
}

#let formula((kind, name, subscript, parts)) = {
  let inner = parts.map(formula)
  if kind == "symbol" {
    let letters = name.clusters().map(letter => math.italic(symbol(letter))).join()
    if subscript == "" { letters } else { math.attach(letters, b: math.upright(text(subscript))) }
  } else if kind == "word" { math.op(name) }
  else if kind == "blank" { math.class("normal", box()) }
  else if kind == "number" { text(name) }
  else if kind == "operator" { $#symbol(name)$ }
  else if kind == "fraction" { math.frac(..inner) }
  else if kind == "power" { math.attach(inner.at(0), t: inner.at(1)) }
  else if kind == "root" { math.sqrt(..inner) }
  else if kind == "brackets" { $lr((#inner.at(0)))$ }
  else if kind == "bars" { math.abs(..inner) }
  else { inner.join() }
}

#let ruled(it) = {
  let rows = it.roles.len()
  let cell(column, row) = {
    let body = words(column.cells.at(row))
    let role = it.roles.at(row)
    if column.kind == "number" { body = body + hide(column.pads.at(row)) }
    if column.kind == "remarks" { body = text(0.94em, body) }
    if role == "total" or (role == "fail" and column.kind == "words") { strong(body) } else { body }
  }
  let has-remarks = it.columns.any(column => column.kind == "remarks")
  let caption = if it.caption.len() > 0 {
    (table.cell(colspan: it.columns.len(), stroke: none, inset: (x: 0pt, y: 4pt), align: left, text(10pt, strong(words(it.caption)))),)
  } else { () }
  let first = caption.len()
  set text(9pt * it.scale, number-width: "tabular")
  // Spare width is shared among the columns, so that a wide table spans the page.
  let build(spare) = table(
    columns: it.columns.map(column => if column.kind == "remarks" { 1fr } else if column.long { 14em } else { auto }),
    align: it.columns.map(column => if column.kind == "number" { right } else { left }),
    inset: (x, _) => (left: if it.columns.at(x).kind == "unit" { 0pt } else { 0.5em + if x > 0 { spare } else { 0pt } }, right: 0.5em, y: 0.42em),
    stroke: (_, y) => (
      top: if y == first { 0.9pt } else if y == first + 1 or (y > first and it.roles.at(y - first - 1) == "total") { 0.5pt } else { 0.3pt + luma(187) },
      bottom: if y == first + rows { 0.9pt },
    ),
    table.header(..caption, ..it.columns.map(column => words(column.heading) + if column.unit != "" { linebreak() + column.unit })),
    ..range(rows).map(row => it.columns.map(column => cell(column, row))).flatten(),
  )
  block(breakable: not it.short, above: 1.1em, below: 1.1em, if has-remarks { build(0pt) } else {
    layout(room => {
      let gaps = calc.max(it.columns.filter(column => column.kind != "unit").len() - 1, 1)
      let spare = (room.width - measure(build(0pt)).width - 1pt) / gaps
      build(calc.max(0pt, calc.min(spare, 14mm)))
    })
  })
}

// `last` keeps the final block with the mark of the end, which would look lost on a page of its own.
#let show-block(it, level: 1, gap: 0.75em, last: false) = {
  if last and it.kind != "section" and it.at("short", default: true) {
    block(sticky: true, width: 100%, above: 1.1em, show-block(it))
  } else if it.kind == "section" {
    if it.title.len() > 0 { heading(level: level, words(it.title)) }
    for (index, inner) in it.blocks.enumerate(start: 1) {
      show-block(inner, level: level + 1, gap: gap, last: last and index == it.blocks.len())
    }
  } else if it.kind == "fields" {
    block(above: 1.1em, below: 1.1em, grid(columns: (46mm, 1fr), column-gutter: 4mm, row-gutter: gap, ..it.rows.map(row => row.map(words)).join()))
  } else if it.kind == "table" { ruled(it) }
  else if it.kind == "figure" {
    align(center, block(breakable: false, above: 1.3em, below: 1.3em)[
      #image(bytes(it.svg), format: "svg", width: 140mm, alt: it.alt)
      #text(9pt, words(it.caption))
    ])
  } else if it.kind == "equation" {
    pad(left: 1.5em, y: 0.2em, if it.terms.len() == 0 { raw(it.text) } else {
      set text(top-edge: "bounds", bottom-edge: "bounds")
      it.terms.map(term => box($display(#formula(term))$)).join(" ")
    })
  } else if it.kind == "alert" { block(stroke: 1.2pt, inset: 0.7em, width: 100%, strong(words(it.text))) }
  else if it.kind == "result" { block(above: 1.1em, sticky: true, text(12.5pt, words(it.text))) }
  else { par(text(if it.kind == "note" { 9pt } else { 10.5pt }, words(it.text))) }
}

#let part(name) = block(width: 100%, stroke: (bottom: 0.5pt), inset: (bottom: 0.5em), sticky: true, text(10pt, tracking: 0.08em, upper(name)))

#if doc.draft != none { block(stroke: 1.2pt, inset: 0.7em, width: 100%, align(center, strong(doc.draft))) }
#if lab == none {
  if doc.title != "" { part(doc.heading) }
  block(below: 1.2em, text(17pt, if doc.title == "" { doc.heading } else { doc.title }))
  for name in ("alerts", "identity") { show-block(doc.at(name)) }
  for section in doc.body { show-block(section) }
} else {
  block(width: 100%, stroke: (bottom: 1.2pt), inset: (bottom: 3.5mm), below: 2.5mm, grid(
    columns: (1fr, auto), column-gutter: 8mm, align: horizon,
    [#text(17pt, lab.name) #parbreak() #text(9.5pt, (lab.address, lab.email).filter(line => line != "").join("\n"))],
    if doc.logo != none { align(right, context {
      let logo = image.with(bytes(doc.logo), alt: "Logo")
      if measure(logo(height: 20mm)).width > 50mm { logo(width: 50mm) } else { logo(height: 20mm) }
    }) },
  ))
  text(9.5pt, lab.accreditation)
  v(1fr)
  v(6mm)
  align(center)[
    #block(below: 6mm, text(25pt, tracking: 0.02em, doc.heading))
    #block(stroke: 0.7pt, inset: (x: 1.4em, y: 0.7em), below: 6mm, text(13pt)[No. #doc.id])
    #text(12.5pt, doc.title)
  ]
  v(0.7fr)
  v(4mm)
  show-block(doc.alerts)
  show-block(doc.identity, gap: 1.15em)
  v(2.5fr)
  let (signed, standing) = doc.authorisation.blocks
  block(breakable: false)[
    #block(width: 100%, stroke: (y: 0.5pt), inset: (y: 3mm), below: 2.5mm, grid(
      columns: (46mm, 1fr, 55mm), column-gutter: 4mm,
      ..signed.rows.map(((label, value)) => [#text(9pt, words(label)) #parbreak() #words(value)]),
      block(width: 100%, height: 17mm, stroke: (bottom: 0.4pt), text(9pt)[Signature]),
    ))
    #text(8.5pt, words(standing.text))
  ]
  pagebreak()
  for section in doc.body { show-block(section) }
  pagebreak()
  part[Annex: evaluation of the uncertainty]
}
#for (index, section) in doc.annex.enumerate(start: 1) { show-block(section, last: index == doc.annex.len()) }
#align(center, block(breakable: false, above: 2em)[
  — #if lab == none [End of report] else [End of certificate #doc.id] —

  #text(7.5pt, doc.imprint)
])
