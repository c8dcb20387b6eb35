var t
