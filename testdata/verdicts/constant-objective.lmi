# expect status optimal
# expect objective 3
var x
minimize 3
x >= 1
