// Package plural puts counts into words for messages.
package plural

import (
	"fmt"
	"strings"
)

// Count returns "1 block", "3 blocks" or "2 entries".
func Count(n int, noun string) string {
	switch {
	case n == 1:
		return "1 " + noun
	case strings.HasSuffix(noun, "y"):
		return fmt.Sprintf("%d %sies", n, strings.TrimSuffix(noun, "y"))
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
