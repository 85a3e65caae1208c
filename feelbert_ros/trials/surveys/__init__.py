"""Tables with no targets: many robots on the course, at full speed, and the paper's spread."""
