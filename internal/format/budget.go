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
	if b.entries += int64(n); b.entries > limit.TotalEntries {
		return fmt.Errorf("the file holds more than the limit of %d numbers", limit.TotalEntries)
	}
	return nil
}

// Items accounts for n more list items or record fields.
func (b *Budget) Items(n int) error {
	if b.items += int64(n); b.items > limit.Items {
		return fmt.Errorf("the file holds more than the limit of %d list items and fields", limit.Items)
	}
	return nil
}

// Decompressed accounts for n more bytes of decompressed content.
func (b *Budget) Decompressed(n int64) error {
	if b.bytes += n; n < 0 || n > limit.FileBytes || b.bytes > limit.FileBytes {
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
