// The results of the run, and how to print them.
#let rows(name) = csv(name + ".csv", row-type: dictionary)
#let pick(table, ..wanted) = table.find(row => wanted.named().pairs().all(((k, v)) => row.at(k) == str(v)))
#let column(table, name) = table.map(row => float(row.at(name)))

#let manifest = json("manifest.json")
#let config = manifest.config
#let claims = rows("claims")
#let claim(id) = pick(claims, id: id)
#let repeats = rows("repeats")
#let repeated(quantity, run) = pick(repeats, quantity: quantity, run: run)

#let variants = rows("sensitivity")
#let resampled = pick(variants, assumption: "resample", value: "True")

#let num(value, digits: 0, sign: false) = {
  if value == "" { return "–" }
  let scaled = int(calc.round(calc.abs(float(value)) * calc.pow(10, digits)))
  let figures = "0" * calc.max(0, digits + 1 - str(scaled).len()) + str(scaled)
  let whole = figures.slice(0, figures.len() - digits).clusters().rev().chunks(3)
  if scaled > 0 and float(value) < 0 { "−" } else if sign and scaled > 0 { "+" }
  whole.map(group => group.rev().join()).rev().join(",")
  if digits > 0 { "." + figures.slice(-digits) }
}
#let dollars(value) = (if float(value) < 0 { "−$" } else { "+$" }) + num(calc.abs(float(value)))
#let minus(words) = words.replace(regex("-(\\d)"), found => "−" + found.captures.first())
#let percent(share) = str(calc.round(100 * float(share), digits: 1)) + "%"
#let between(low, high, ..style) = num(low, ..style) + " to " + num(high, ..style)
#let listed(words, otherwise: "none") = if words == () { otherwise } else { words.join(", ", last: " and ") }
// The first word if an interval is above zero, the second if it is below, and else the third.
#let by-sign(low, high, ..words) = words.at(if float(low) > 0 { 0 } else if float(high) < 0 { 1 } else { 2 })

#let accent = rgb("#0b4f7c")
#let grey = luma(95)
#let colours = (
  "reproduced": rgb("#00704f"), "consistent": rgb("#0072b2"),
  "not reproduced": rgb("#b84a00"), "not testable": grey,
)
#let badge(word) = text(fill: colours.at(word), weight: "bold", word)
#let verdict(id) = badge(claim(id).verdict)
#let both(first, second) = if claim(first).verdict == claim(second).verdict [#verdict(first) in both] else [
  #verdict(first) in the first and #verdict(second) in the second]
#let found(id) = [#verdict(id) (#minus(claim(id).ours))]

#let captioned(label, caption, body) = block(breakable: false, width: 100%, above: 1.1em, below: 1.1em)[
  #align(center, body)
  #v(-0.4em)
  #text(9pt)[*#label.* #caption]
]
#let picture(label, name, caption, width: 88%) = captioned(label, caption, image(name + ".pdf", width: width))
#let grid-of(columns, align, header, body) = {
  set text(8.5pt, number-width: "tabular")
  set par(justify: false, leading: 0.45em)
  table(
    columns: columns, align: align, stroke: none, inset: (x: 4.5pt, y: 2.9pt),
    fill: (_, y) => if calc.even(y) and y > 0 { luma(245) },
    table.hline(stroke: 0.6pt),
    table.header(..header.map(strong)),
    table.hline(stroke: 0.3pt),
    ..body.flatten(),
    table.hline(stroke: 0.6pt),
  )
}
#let numbers(header, body) = grid-of(header.len(), (x, _) => if x == 0 { left } else { right }, header, body)
#let beside(row, name, ..style) = [#num(row.at(name), ..style) #text(fill: grey)[(#num(row.at("paper_" + name), ..style))]]
