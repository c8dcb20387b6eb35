//go:build !unix

package contest

import "os"

func peakBytes(*os.ProcessState) int64 { return 0 }
