# Each block in core/ declares its parameters. `scripts/tune` searches these values.

blind_gains:
  peeling: 0.15  # swings
  rise: 0.6
  agility: 0.6
  lead: 1.0  # half stances
  lean: 0.5
  spread: 0.075  # L
  sparing: 0.9
  quickening: 0.17
  level_gain: 0.7
  turn_gain: 1.2
  hardest_correction: 0.45  # g

blocked_check:
  memory: 3.0  # √(L/g)
  patience: 7.0  # √(L/g)
  slowest: 0.04  # √(g·L)
  blocked: 0.3
  free: 0.5
  astray: 0.7
  lag: 0.02  # s
  strained: 0.015  # L
  stumble: 2.0
  give: 0.014  # L
  surge: 0.03  # g
  catching_up: 2.0  # √(L/g)
  hopeless: 1.6
  hurry: 2.5
  strain_rise: 0.3  # √(L/g)
  rough_patience: 0.3
  brisk: 0.25  # √(g·L)

contact_timing:
  settling: 0.025  # s
  impact: 0.015  # s
  unfelt: 0.5  # swings
  least_load: 0.08  # weights
  firm: 0.035  # s

creep_sway:
  margin: 0.55
  early: 0.6  # swings
  settling: 4.5

disturbance_observer:
  time_constant: 3.5  # √(L/g)
  most_level: 0.35  # weights
  most_load: 0.7  # weights
  most_moment: 0.3  # weights·L

drive_trim:
  walking_gain: 0.7  # 1/s
  standing_gain: 5.0  # 1/s
  pause_gain: 15.0  # 1/s
  pause_time: 0.3  # s
  sag: 0.06  # rad
  lag: 0.02  # s

even_gains:
  lead: 1.1  # half stances
  lean: 0.5
  spread: 0.139  # L
  quickening: 0.31
  level_gain: 0.16
  turn_gain: 1.5
  hardest_correction: 0.669  # g
  stance_stiffness: 0.245
  swing_stiffness: 0.75
  swing_damping: 0.45
  catch: 0.6

fault_isolation:
  smoothing: 0.5  # √(L/g)
  memory: 0.7  # √(L/g)
  habit: 10.0  # √(L/g)
  lever: 0.6  # L
  floor: 0.03  # weights²
  certain: 1.7
  edges: 1.2
  knock: 1.0  # √(L/g)
  roughening: 7.0  # √(L/g)
  end_stop: 0.08  # rad
  least_loss: 0.5
  strayed: 0.12  # rad
  stray_memory: 1.2  # √(L/g)

flat_floor:
  level: 0.06
  running: 0.1
  blend: 0.03
  late: 1.5  # 1/s

foot_forces:
  usual_delay: 0.008  # s
  usual_rotor: 0.003  # m·L²
  heaviest_rotor: 0.04  # m·L²
  smoothing: 0.1  # √(L/g)
  learning: 0.4  # s
  memory: 0.3  # s

foot_placement:
  widest_speed: 0.2  # √(g·L)
  sidestep_width: 0.55
  cautious_width: 0.18  # L
  cautious_lead: 1.25  # half stances
  capture: [0.85, 0.71, 0.93]
  side_capture: 0.28
  leading: [0.012, 0.001, 0.12]  # L
  following: [-0.033, -0.043, 0.034]  # L
  foresight: 0.71

foothold_tracking:
  rate: 8.0  # 1/swing
  until: 0.9  # swings
  fade: 0.3  # swings

force_limits:
  heaviest: 1.5  # weights

friction_estimator:
  sliding_speed: 0.09  # √(g·L)
  blur: 0.25
  loaded: 0.15  # weights
  margin: 0.7
  learning: 0.3  # √(L/g)
  forgetting: 0.006  # √(g/L)
  probed: 0.8
  probing: 0.06  # √(g/L)

gait_timing:
  walk_speed: 0.3  # √(g·L)
  run_speed: 1.0  # √(g·L)
  lowering: 0.22
  settling: 0.4
  error_weight: 2.0
  quickening: [-0.009, 0.04, -0.001]
  dwell: [0.18, 0.19, 0.18]
  lengthening: 0.5

ground_plane:
  steepest: 0.51
  sideways: 8.1
  rate: 2.0  # 1/swing
  rough_rate: 0.4  # 1/swing

imu_checks:
  quick: 0.06  # s
  turn_memory: 0.3  # s
  tilt_slack: 0.04  # rad
  yaw_slack: 0.15  # rad
  turn_patience: 0.035  # s
  wild: 1.5
  leg_smoothing: 0.04  # s
  leg_memory: 0.5  # s
  leg_floor: 0.12  # rad/s
  better: 0.3
  weightless: 0.25  # g
  inverted: 0.3  # g
  credit: 1.0  # s

imu_drift:
  rate: 2.0  # 1/s
  twist: 0.02  # rad
  settling: 2.0  # s
  averaging: 0.5  # s
  fading: 3.0  # s

joint_restraint:
  braking: 1.7  # reaction times
  plunge_speed: 0.25  # √(g·L)

laboured_gains:
  snap: 0.25
  lead: 0.85  # half stances

leg_dynamics:
  rotor_share: 0.8

leg_holding:
  fade_time: 0.3  # s

levelling:
  rate: 0.5  # √(g/L)
  stepping: 0.2
  steepest: 0.35

load_checks:
  averaging: 0.25  # √(L/g)
  lifted: 0.3  # weights
  set_down: 0.55  # weights
  patience: 0.25  # √(L/g)
  longest_fall: 1.2  # √(L/g)
  settling: 0.6  # √(L/g)
  untouched: 0.4  # s
  ringing: 0.06  # s
  lag: 0.02  # s
  give: 0.003  # L
  pull: 0.05  # weights
  strain_time: 0.7  # s

monitoring:
  off_its_belly: 0.6
  servo_patience: 5.0  # swings
  soft: 0.4
  patience: 3.0  # swings

plan_drift:
  rate: 2.0  # 1/s

posture_limits:
  sidestep: 3.0
  gentle_speed: 0.27  # √(g·L)
  spare_reach: 0.25  # L

posture_moves:
  mean_speed: 0.7  # rad/s
  upright: 0.06  # rad
  stride_height: 0.3  # L
  stride_length: 0.45  # L
  loading: 4.0
  step_height: 0.5  # L
  step_length: 0.7  # L
  astray: 0.5  # rad
  gathering_speed: 1.6  # rad/s

presuming:
  time_constant: 0.03  # s

proportions:
  foothold_gain: 0.36  # √(L/g)
  high_step: 0.6  # L
  high_lift: 0.555
  running_step: 0.82
  leash: 0.12  # L
  reaction: 0.21  # √(L/g)
  lowest_hip: 0.33  # L
  drift_cost: 0.015
  posture_pace: 2.5
  stepping_tilt: 0.4
  turning: 1.25
  turning_speed: 0.45  # √(g·L)

rate_checks:
  smoothing: 0.04  # s
  memory: 0.25  # s
  floor: 0.6  # rad/s
  wrong: 0.7
  right: 0.2

reading_checks:
  moving: 0.2  # rad/s
  bounce: 0.025  # s
  falling: 0.75  # g
  firm: 0.12  # weights
  smooth: 0.6
  free_from: 0.25  # swings
  free_to: 0.65  # swings

recovery_gains:
  taller: 0.0  # L
  lead: 0.637  # half stances
  spread: 0.35  # L
  quickening: 0.0863
  level_gain: 0.774
  turn_gain: 1.53
  stance_stiffness: 0.916
  swing_damping: 0.254
  braking: 0.354

rotor_gains:
  trust: 0.5

rough_gains:
  hardest_correction: 0.44  # g
  taller: [-0.062, 0.006, -0.11]  # L
  unfollowed: [0.4, 0.36, 0.22]
  softness: [0.41, 0.34, 0.32]
  level_gain: [0.35, 0.32, 0.42]
  turn_gain: [1.92, 2.52, 1.88]
  stance_stiffness: [0.77, 0.83, 0.97]
  slack_grip: [0.5, 0.5, 0.5]
  braking: [0.32, 0.7, 0.71]

roughness:
  memory: 2.5  # L
  even: 0.045  # L
  bounce: 0.1  # L
  roughest: 0.2  # L
  push_speed: 0.62  # √(g·L)
  push_easing: 0.065  # √(g·L)
  top_speed: 0.21  # √(g·L)
  balk_time: 5.4  # √(L/g)
  drop_balk: 0.21
  used_to: 0.65
  awkward: 1.8
  trailing: 0.32  # L
  holding: 0.15  # L
  steepest: 0.47
  jolting: [1.0, 2.48, 2.0]
  push_memory: 4.91  # √(L/g)

scheduling:
  sprint_from: 1.04  # √(g·L)
  sprint_over: 0.1  # √(g·L)
  rearing: 0.13  # L
  descent_gain: 10.0  # 1/√(g·L)
  pause: 0.6  # s

seeking_swing:
  height: [0.86, 0.78, 0.69]
  reach: [0.062, 0.34, 0.11]  # strides
  late_start: 0.26  # swings
  hover: [0.13, 0.23, 0.11]  # swings
  early_arrival: 0.05  # swings
  landing_speed: 0.081  # foot speeds
  search_speed: [0.78, 1.23, 1.12]  # foot speeds
  search_ramp: 0.15  # swings
  carried: 0.79
  catch_height: 0.222  # L
  ceiling: 0.39  # L
  clearance: 0.25  # L
  catch_until: 0.657  # swings
  ceiling_until: 0.3  # swings

self_righting:
  shortest_move: 1.5  # √(L/g)
  per_radian: 2.0  # √(L/g)
  pause: 0.5  # √(L/g)
  settling: 2.0  # √(L/g)
  longest_settling: 5.0  # √(L/g)
  build_up: 10.0  # √(L/g)
  still_spin: 0.1  # √(g/L)
  top_speed: 0.8

servo_gains:
  lean: 0.1
  snap: 0.55
  flatness: 0.78
  lead: 1.04  # half stances
  spread: 0.16  # L

servo_lag:
  memory: 1.0  # s
  latest: 0.12  # s
  brisk: 0.1  # (rad/s)²

servo_lead:
  share: 0.72

servo_swing:
  arrival: 0.88  # swings

shaping:
  running_crouch: 0.1  # L
  yaw_leash: 0.25  # rad
  letting_go: 4.0  # 1/s
  braking_first: 4.0
  turning: 2.0
  posture_speed: 0.3  # √(g/L)
  posture_acceleration: 0.5  # g/L
  catching_first: 20.0

speed_limits:
  slant: 1.0

sprint_gains:
  taller: 0.08  # L
  lead: 0.703  # half stances
  spread: 0.229  # L
  quickening: 0.37
  softness: 0.295
  slack_grip: 0.145
  level_gain: 0.29
  stance_stiffness: 0.4
  hardest_correction: 0.41  # g

squaring:
  square: 0.04  # L
  unsquare: 0.15  # L
  long_stride: 0.19  # L
  easing: 0.25
  tries: 4.0  # half cycles

state_estimator:
  jolt: 4.5  # g
  sag: 0.002  # L
  leg_rate: 26.0  # 1/s
  gate: 0.35  # √(g·L)
  slip: 0.18  # √(g·L)
  sink: 0.09  # √(g·L)
  giving: 0.05  # √(g·L)
  other_ways: 0.1

stepping:
  press: 0.004  # L
  edges: 0.45

tilt_integral:
  rate: 4.0  # 1/s
  most: 0.8  # g/L

touchdown:
  earliest: 0.78  # swings
  longest_search: 2.33  # swings
  lag: 0.038  # s
  held: 0.062  # L
  contact_force: 0.13  # weights
  collision_force: 0.231  # weights
  running_force: 0.288  # weights
  bearing_force: 0.22  # weights
  first_retry: 0.3  # swings
  last_retry: 0.8  # swings
  caught_force: 0.15  # weights
  caught_from: 0.47  # swings
  risen: 0.4
  running: 0.757
  behind: 0.108  # L
  retreat: 0.1  # L
  higher: 0.04  # L
  retry_time: 0.7  # swings
  shin: 0.18
  sinking_speed: 0.3  # foot speeds
  dropping_speed: 0.57  # foot speeds
  longest_wait: 0.4  # swings
  caught_until: 0.65  # swings
  slowed: 0.497
  landed_lag: 0.7
  least_descent: 0.1  # foot speeds
  cautious_search: 0.3

tracking_checks:
  lag: 0.04  # s
  memory: 0.1  # s
  forgiving: 0.08  # rad/s
  shown: 0.045  # s
  mending: 6.0  # 1/s
  astray: 0.3  # rad
  alone: 0.11  # rad
  peers: 1.5
  excursion: 0.25  # rad
  slight: 0.02  # rad
  share: 0.15
  jam_time: 0.4  # s
  frozen: 0.12  # rad
  pull_time: 0.1  # s
  lapse: 0.5
  end_stop: 0.03  # rad
  pinned: 0.5
  suspect: 0.6

treads:
  near: 0.19  # L
  trust: 0.7
  learning: 0.035
  worst: 0.01  # L
  ramp: 0.8
  flat: 0.1
  flat_same: 0.4
  sure: 4.0  # footholds
  fading: 0.92

zmp_preview:
  frequency: 2.0  # √(g/z)
  look_ahead: 1.8  # time constants
  margin: 0.23
  inertia_help: 0.25
  unleaned: 0.03  # L
