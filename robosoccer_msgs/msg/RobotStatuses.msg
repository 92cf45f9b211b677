# Every robot that the bridge drives.

std_msgs/Header header
RobotStatus[] robots
