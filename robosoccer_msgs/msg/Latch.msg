# The emergency stop, or a person's halt, as one node holds it.

string holder   # tells apart the nodes that hold one, and the restarts of each
uint8 others    # how many other holders it hears, as when there are several bridges
string id       # names the latest press, and changes with every press; empty once it is released
float64 age     # s since that press
string warning  # why it is not stored where it should be; empty if it is
