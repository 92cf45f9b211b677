# A robot that needs help asks all others for a SwarmLocation.

string caller  # such as blue_0
