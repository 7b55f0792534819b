s td 3 3 4
b 2 1 3 4
b 1 3 2 1
b 3
c the tree
1 2
3 2
