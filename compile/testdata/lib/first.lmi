import "second.lmi"
