# Each block in core/ and sight/ declares its parameters. `scripts/tune` searches them.

blind_gains:
  agility: 0.6
  lead: 1.0  # half stances
  catch: 0.43
  lean: 0.5
  spread: 0.09  # L
  sparing: 0.9
  quickening: 0.17
  late_start: 0.12  # swings
  level_gain: 0.7
  turn_gain: 1.2
  hardest_correction: 0.45  # g

blocked_check:
  memory: 3.0  # √(L/g)
  patience: 6.0  # √(L/g)
  slowest: 0.04  # √(g·L)
  blocked: 0.3
  strained: 0.008  # rad
  scuffing: 0.06  # rad

contact_estimator:
  settling: 0.04  # s
  earliest: 0.838  # swings
  force: 0.103  # weights
  descent: 0.3  # √(g·L)
  switch: 2.0  # log-odds

correction:
  bandwidth: 1.2
  drift_rate: 2.5  # 1/s

creep_sway:
  margin: 0.55
  early: 0.6  # swings
  settling: 4.5

disturbance_observer:
  time_constant: 3.0  # √(L/g)

drive_trim:
  gain: 1.4  # 1/s
  quick_gain: 10.0  # 1/s
  sag: 0.05  # rad

even_gains:
  lead: 0.98  # half stances
  catch: 0.42
  spread: 0.055  # L
  snap: 0.628
  level_gain: 0.32
  turn_gain: 1.8
  hardest_correction: 0.542  # g
  stance_stiffness: 0.53
  righting: 0.219
  swing_damping: 0.637

fault_isolation:
  smoothing: 0.4  # √(L/g)
  memory: 0.7  # √(L/g)
  floor: 0.03  # weights²
  certain: 1.5
  edges: 2.0
  strayed: 0.12  # rad

foot_placement:
  widest_speed: 0.2  # √(g·L)
  sidestep_width: 0.6

friction_estimator:
  sliding_speed: 0.07  # √(g·L)
  blur: 0.2
  margin: 0.7
  learning: 0.3  # √(L/g)
  forgetting: 0.02  # √(g/L)

gait_timing:
  walk_speed: 0.3  # √(g·L)
  run_speed: 0.95  # √(g·L)
  lowering: 0.22
  settling: 0.4
  error_weight: 2.0
  dwell: 0.261
  flight: 0.152  # swings
  flight_speed: 0.672  # √(g·L)
  lengthening: 0.5

ground_plane:
  steepest: 0.552
  sideways: 12.4
  rate: 2.84  # 1/swing

imu_checks:
  smoothing: 0.05  # s
  memory: 0.37  # s
  tilt_slack: 0.04  # rad
  yaw_slack: 0.15  # rad
  wild: 1.5
  leg_floor: 0.08  # rad/s
  better: 0.3
  weightless: 0.25  # g
  credit: 3.0  # s

imu_drift:
  rate: 2.0  # 1/s
  twist: 0.02  # rad
  settling: 2.0  # s

joint_restraint:
  braking: 1.7  # reaction times
  plunge_speed: 0.25  # √(g·L)

laboured_gains:
  lead: 0.85  # half stances
  snap: 0.4

levelling:
  rate: 0.5  # √(g/L)
  stepping: 0.2
  steepest: 0.35
  righting: 10.0  # 1/L

load_checks:
  lifted: 0.28  # weights
  longest_fall: 1.2  # √(L/g)
  give: 0.002  # L
  strain_time: 0.7  # s

momentum_observer:
  time_constant: 0.1  # √(L/g)
  weighing: 0.25  # √(L/g)
  usual_rotor: 0.003  # m·L²
  learning: 0.4  # s

motion_limits:
  sidestep: 3.0
  shared: 0.675
  gentle_speed: 0.27  # √(g·L)
  spare_reach: 0.25  # L

posture_moves:
  mean_speed: 0.7  # rad/s
  upright: 0.06  # rad
  stride_height: 0.3  # L
  loading: 4.0
  step_height: 0.5  # L
  step_length: 0.7  # L
  build_up: 8.0  # √(L/g)
  fade_time: 0.3  # s
  astray: 0.5  # rad

proportions:
  high_step: 0.534  # L
  high_lift: 0.511
  running_step: 0.43
  leash: 0.12  # L
  reaction: 0.21  # √(L/g)
  lowest_hip: 0.33  # L
  drift_cost: 0.015
  posture_pace: 2.5
  stepping_tilt: 0.4
  turning: 1.25
  turning_speed: 0.45  # √(g·L)

push_gains:
  softness: 0.649
  snap: 1.92
  turn_gain: 2.73
  lead: 1.11  # half stances
  catch: -0.297
  spread: 0.268  # L
  quickening: 0.353
  stance_stiffness: 0.849
  braking: 0.423

push_recovery:
  error: 0.29  # L
  hardest: 2.49
  memory: 4.9  # √(L/g)

rate_checks:
  smoothing: 0.04  # s
  memory: 0.25  # s
  floor: 0.6  # rad/s
  wrong: 0.7
  right: 0.2

rotor_gains:
  fed_forward: 0.55
  trust: 0.5

rough_gains:
  lead: 1.18  # half stances
  catch: -0.3
  spread: 0.261  # L
  softness: 0.16
  slack_grip: 0.658
  turn_gain: 3.28
  stance_stiffness: 0.967
  swing_damping: 0.42
  braking: 0.665

roughness:
  memory: 3.31  # L
  even: 0.0479  # L
  roughest: 0.192  # L
  top_speed: 0.309  # √(g·L)
  balk_time: 6.37  # √(L/g)

seen_gains:
  lead: 1.49  # half stances
  catch: -0.19
  spread: 0.0872  # L
  snap: 0.453
  softness: 0.445
  slack_grip: 0.0975
  level_gain: 0.62
  turn_gain: 2.09
  stance_stiffness: 0.305
  righting: 0.221
  swing_damping: 0.731
  braking: 0.342

self_righting:
  shortest_move: 1.5  # √(L/g)
  per_radian: 2.0  # √(L/g)
  pause: 0.5  # √(L/g)
  settling: 2.0  # √(L/g)
  longest_settling: 5.0  # √(L/g)
  still_spin: 0.1  # √(g/L)
  top_speed: 0.8

servo_gains:
  lead: 0.96  # half stances
  lean: 0.1
  spread: 0.16  # L
  arrival: 0.88  # swings
  snap: 0.35

servo_lead:
  share: 0.72

shaping:
  running_crouch: 0.06  # L
  yaw_leash: 0.25  # rad
  letting_go: 4.0  # 1/s
  turning: 1.3
  posture_speed: 0.3  # √(g/L)
  posture_acceleration: 0.5  # g/L

squaring:
  square: 0.04  # L
  unsquare: 0.15  # L
  long_stride: 0.19  # L
  easing: 0.25
  tries: 4.0  # half cycles

state_estimator:
  velocity: 0.06  # √(g·L)
  bias: 0.005  # g
  creep: 0.007  # L
  give: 0.004  # L
  sag: 0.002  # L
  slip: 0.05  # √(g·L)
  rebound: 70.0

stumble_reflex:
  force: 0.2  # weights
  slowed: 0.365
  first: 0.334  # swings
  last_retry: 0.749  # swings
  retreat: 0.158  # L
  height: 1.23

swing_trajectory:
  tracking: 21.5  # 1/swing
  late_start: 0.229  # swings
  reach: 0.398  # strides
  catch_height: 0.343  # L
  ceiling: 0.353  # L

tracking_checks:
  lag: 0.08  # s
  slack: 0.1  # rad
  yielding: 0.18  # rad
  astray: 0.4  # rad·√(L/g)
  memory: 0.45  # swings
  share: 0.4
  slight: 0.03  # rad
  stuck: 0.5  # swings

tread_snapping:
  near: 0.21  # L

zmp_preview:
  frequency: 2.0  # √(g/z)
  look_ahead: 1.8  # time constants
  margin: 0.23
  inertia_help: 0.25
  unleaned: 0.03  # L

foothold_search:
  sideways: 3.85
  margin: 1.67  # cells
  ageing: 0.5  # cells/L
  edge: 1.1  # L²
  unseen: 0.169  # L²
  shank: 0.232  # L
  knee: -0.0249  # L
  reach: 0.716  # L
  strain: 3.24
  pair: 0.567
  balance: 0.63
  downhill: 0.06  # L
  descent: -0.185  # L
  gather: 0.352
  tuck: -0.393
  widen: 0.16  # L
  lean: 0.205
  loyalty: 11.1  # 1/swing

pace:
  climbing: 0.119  # L·√(g·L)
  sheer: 3.79  # 1/L
  gap: 0.922
  descent: 1.2
  fastest: 0.45  # √(g·L)
  noticed: 0.11  # L
  rough: 0.191  # L
  braking: 0.6
  standoff: 0.66  # L

swing_clearance:
  clearance: 0.0772  # L
  lagging: 0.04
  late: 0.31  # swings/L
  early: 0.728  # swings/L
  skew: 0.384  # swings/L
  bulge: 0.252  # L/L

virtual_floor:
  span: 0.754  # L
  lead: 0.29  # √(L/g)
  tilt: 0.784
  rise: 0.03  # L
  rise_back: 0.241  # L
  nose_up: 0.0781
  stretch: 1.03
  fold: 0.41  # L
  chin: 0.34  # L
  wary: 2.2
  rearing: 2.86
  steepest: 0.525
  rate: 3.54  # √(g/L)
  banking: 0.273
  release: 0.637  # swings
