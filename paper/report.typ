// The workflow copies this file, its sections and the results into one folder, and compiles there.
// Every result, and every word that depends on one, is read from those files: see results.typ.
#import "results.typ": *

#set document(title: "[Re] Integrating Storage to Power System Management", date: none)
#set page(
  paper: "a4",
  margin: (x: 2.2cm, y: 2cm),
  footer: context text(8pt, fill: grey)[
    gridsddp #manifest.versions.gridsddp. In the form of a ReScience C article; not submitted or reviewed.
    #h(1fr) #counter(page).display()
  ],
)
#set text(font: "Libertinus Serif", size: 10.5pt, lang: "en")
#set par(justify: true)
#set heading(numbering: "1.1")
#show heading: set text(fill: accent)
#show heading: set block(above: 1.3em, below: 0.8em)
#show raw: set text(size: 0.95em)

#text(fill: grey)[Replication / Power systems]
#v(-0.4em)
#text(17pt, weight: "bold", fill: accent)[\[Re\] Integrating Storage to Power System Management]
#v(-0.4em)
The gridsddp project. A replication of the paper by Luckny Zéphyr and C. Lindsay Anderson.
#line(length: 100%, stroke: 0.5pt + grey)

#if config.name != none [
  *This is the run named “#config.name”.* Its settings may differ from the paper's, and so its verdicts.
]

#include "verdict.typ"
#include "method.typ"
#include "exhibits.typ"
#include "robustness.typ"
#if "beyond.pdf" in sys.inputs.files { include "beyond.typ" }
#include "limits.typ"
#include "references.typ"
