joint_compute: { "*": share }
