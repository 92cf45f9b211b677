# The helper stands behind its caller, so both can push.

string helper  # such as blue_1
string caller
