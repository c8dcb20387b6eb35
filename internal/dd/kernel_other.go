//go:build !amd64 || purego

package dd

func (p *panel) multiply() { multiplyPortable(p) }
