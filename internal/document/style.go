package document

import _ "embed" // for Style

// Style is the style sheet of the fragments that HTML returns. It touches nothing outside them.
//
//go:embed style.css
var Style string
