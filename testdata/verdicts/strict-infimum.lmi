# expect status optimal
# expect objective 0
# expect certified true
var x
minimize x
x > 0
