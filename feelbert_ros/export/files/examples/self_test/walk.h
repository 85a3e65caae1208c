// A recorded walk: each tick's inputs, and for some ticks what Feelbert's Python answered.

#define WALK_ID @ID@
enum { HAS_ANGLES = @ANGLES@, HAS_RATES = @RATES@, HAS_CONTACTS = @CONTACTS@, HAS_IMU = @IMU@ };
enum { COLUMNS = @COLUMNS@, CHECKED_EVERY = @EVERY@ };

// Elapsed, vx, vy, the yaw rate, and then the sensors that there are, in the order above.
static const float READINGS[][COLUMNS] = {
    @READINGS@
};

// Position, velocity, effort, stiffness, damping and pose.
static const float TOLERANCES[6] = @TOLERANCES@;
static const struct {
    int mode;
    unsigned long warnings;
    float numbers[66];
} EXPECTED[] = {
    @EXPECTED@
};
