// Package draw makes SVG pictures: a club among its neighbours ([Club]), a bar
// chart ([Bars]), and measured means against published ones ([Agreement]).
//
// Any string is safe as a label or title: it stays text, and what XML forbids is
// replaced. The same input gives the same bytes.
//
// The pictures use gonum/plot's SVG canvas and font metrics, but not its root
// package. That one links twelve fonts and every output format, and prepares
// them whenever a program starts, even one that draws nothing.
package draw
