package format

import (
	"fmt"

	"github.com/lmic-lang/lmic/internal/limit"
)

// Budget counts what a reader has taken from one file, and refuses to go past the limits. A reader
// asks before it allocates. The zero Budget is ready to use.
type Budget struct{ entries, items, bytes int64 }

// Entries accounts for n more numbers.
func (b *Budget) Entries(n int) error {
	if !spend(&b.entries, int64(n), limit.TotalEntries) {
		return fmt.Errorf("the file holds more than the limit of %d numbers", limit.TotalEntries)
	}
	return nil
}

// Items accounts for n more list items or record fields.
func (b *Budget) Items(n int) error {
	if !spend(&b.items, int64(n), limit.Items) {
		return fmt.Errorf("the file holds more than the limit of %d list items and fields", limit.Items)
	}
	return nil
}

// Decompressed accounts for n more bytes of decompressed content.
func (b *Budget) Decompressed(n int64) error {
	if !spend(&b.bytes, n, limit.FileBytes) {
		return fmt.Errorf("the file decompresses to more than the limit of %d MiB", limit.FileBytes>>20)
	}
	return nil
}

// Depth checks the nesting of lists and records.
func (*Budget) Depth(depth int) error {
	if depth > limit.Nesting {
		return fmt.Errorf("the data is nested deeper than the limit of %d levels", limit.Nesting)
	}
	return nil
}

// spend adds n to what is used, if that stays within most.
func spend(used *int64, n, most int64) bool {
	if n < 0 || n > most-*used {
		return false
	}
	*used += n
	return true
}
