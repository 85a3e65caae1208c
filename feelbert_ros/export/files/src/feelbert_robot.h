// The robot and its settings. Change the URDF or the settings' file, and export again.

enum { TRANSMITS = @TRANSMITS@ };
static const Vec3 MOTOR_OFFSETS[4] = @OFFSETS@;
static const Vec3 MOTOR_SCALES[4] = @SCALES@;
static const real KNEE_COUPLING[4] = @COUPLINGS@;

static const Tuning TUNING = @TUNING@;

static const State FIRST_STATE = @STATE@;
