// Typesets the JSON that pdf_blocks.py makes. Strings are only ever shown, never evaluated.
#let report = json(bytes(sys.inputs.report))
#let is-whole = "first_page" not in report // and not one part of a long report
#let first-page = report.at("first_page", default: 1)
#let (ink, grey, rule, accent, pale) = ("ink", "grey", "rule", "accent", "pale").map(name => rgb(report.colours.at(name)))
#let small = report.sizes.font * 1pt
#let inset = (x: report.sizes.inset * 1pt, y: 3pt)
#let running = state("running", if first-page > 1 { report.blocks.first().running } else { "" })
#let page-number() = here().page() + first-page - 1

#let words(pieces) = if type(pieces) == str { pieces } else { pieces.map(piece => [#piece]).join(h(0.01pt)) }
#let tint(tone) = if report.tones.at(tone).at(1) != "" { rgb(report.tones.at(tone).at(1)) }
#let toned(tone, body) = text(fill: rgb(report.tones.at(tone).at(0)), weight: if tone == "strong" { 600 } else { 400 }, body)

// In a matrix, what a cell holds stands out from its first line, which names its class.
#let matrix-words(pieces) = if type(pieces) != str or "\n" not in pieces { words(pieces) } else {
  let at = pieces.position("\n")
  [#pieces.slice(0, at)] + strong(pieces.slice(at))
}

#let cell(data, words) = if type(data) != dictionary { words(data) } else if data.tone == none {
  table.cell(breakable: data.tall, words(data.text))
} else {
  table.cell(breakable: data.tall, fill: tint(data.tone), toned(data.tone, words(data.text)))
}

#let caption(title) = if title != "" {
  block(sticky: true, above: 10pt, below: 4pt, text(size: 10pt, weight: 600, fill: accent, title))
}

#let grid-of(data, ..options) = {
  set text(size: small)
  set par(leading: 0.5em)
  let widths = data.widths.map(width => width * 1pt)
  let shown = if data.at("is_grid", default: false) { matrix-words } else { words }
  block(breakable: data.breakable, table(columns: widths, ..options, ..data.cells.map(one => cell(one, shown))))
}

#let show-facts(data) = {
  caption(data.title)
  grid-of(data, fill: (x, _) => if x == 0 { pale })
}

#let show-table(data) = {
  caption(data.title)
  if data.cells == () {
    block(text(size: 9.5pt, fill: grey, data.if_empty))
    return
  }
  grid-of(
    data,
    align: data.sides.map(side => (left: left, center: center, right: right).at(side) + if data.is_grid { horizon } else { top }),
    inset: data.sides.map(side => inset + if side == "right" { (right: inset.x + 0.7 * small) }),
    ..if data.is_grid { (stroke: 0.4pt + rule) },
    table.header(..data.headings.map(name => table.cell(fill: accent, text(fill: white, weight: 600, words(name))))),
  )
}

#let show-paragraph(data) = if data.tone == none { par(words(data.text)) } else if tint(data.tone) == none {
  block(text(size: 9pt, toned(data.tone, words(data.text))))
} else {
  let edge = 2.5pt + rgb(report.tones.at(data.tone).at(0))
  block(width: 100%, inset: 7pt, fill: tint(data.tone), stroke: (left: edge), toned(data.tone, words(data.text)))
}

#let show-figure(data) = block(width: 100%, breakable: false, above: 12pt, below: 12pt, align(center, {
  image(bytes(data.svg), format: "svg", width: data.width * 1pt)
  if data.caption != "" { block(above: 5pt, text(size: 9pt, fill: grey, words(data.caption))) }
}))

#let show-heading(data) = {
  if data.new_page { pagebreak(weak: true) }
  heading(level: data.level, numbering: if data.level == 1 { (..) => [#data.number.] }, words(data.title))
  running.update(data.running)
}

#let show-contents() = if is-whole { outline(title: "Contents", depth: 1) } else {
  heading(outlined: false, "Contents")
  for entry in report.contents [
    #entry.number. #words(entry.title) #box(width: 1fr, repeat(gap: 0.15em)[.]) #box(width: 3em, align(right)[#entry.page]) \
  ]
  parbreak()
  text(fill: grey)[The report has #report.pages pages.]
}

#set document(title: report.title)
#set text(font: ("Libertinus Serif", "DejaVu Sans Mono"), size: 10pt, fill: ink, hyphenate: false)
#set table(inset: inset, stroke: (x: none, y: 0.4pt + rule))
#set table.cell(breakable: false)
#set block(spacing: 9pt)
#set par(spacing: 9pt)
#show heading: set text(fill: accent)
#show heading: set block(above: 18pt, below: 9pt)
#show heading.where(level: 1): set text(size: 15pt)
#show heading.where(level: 2): set text(size: 12.5pt)
#show heading.where(level: 3): set text(size: 11pt)
#set page(
  paper: "a4",
  margin: (x: 51pt, top: 62pt, bottom: 58pt),
  header: context if page-number() > 1 { text(size: 8pt, fill: grey)[#report.title: #report.running_control #h(1fr) #report.running_project] },
  footer: context text(size: 8pt, fill: grey)[
    #running.get() #h(1fr) #report.head #h(1.5em) Page #page-number()
    #if is-whole [of #counter(page).final().first()]
  ],
)

#if first-page == 1 {
  if report.logo == none { v(30pt) } else { block(below: 24pt, image(bytes(report.logo.svg), format: "svg", width: report.logo.width * 1pt)) }
  par(text(size: 13pt, fill: grey, words(report.project)))
  block(above: 14pt, below: 14pt, text(size: 28pt, weight: 700, fill: accent, report.title))
  par(text(size: 13pt, words(report.subtitle)))
  block(above: 14pt, below: 18pt, line(length: 100%, stroke: 1.2pt + accent))
  show-facts(report.control)
  v(6pt)
  show-facts(report.stamp)
  par(text(size: 9pt, fill: grey, report.notice))
  v(12pt)
  show-contents()
  pagebreak(weak: true)
}

// Neighbouring blocks of one orientation share their pages.
#let shows = (heading: show-heading, facts: show-facts, table: show-table, paragraph: show-paragraph, figure: show-figure)
#let runs = ()
#for one in report.blocks {
  if runs != () and runs.last().last().wide == one.wide { runs.last().push(one) } else { runs.push((one,)) }
}
#for run in runs {
  set page(flipped: run.first().wide)
  for one in run { shows.at(one.is)(one) }
}
