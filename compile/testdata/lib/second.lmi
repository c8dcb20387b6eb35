import "first.lmi"
