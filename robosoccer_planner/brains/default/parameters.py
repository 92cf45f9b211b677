"""The default brain's tuned numbers."""


class Params:
    """A chance is as `Shot.chance`. A utility is about 0 to 1, and over 1 overrules the rest."""

    # Possession
    even_odds = 0.5  # our chance of the ball in a level race; each second of lead adds 1
    latency_handicap = 1.5  # s of lead lost for each second of excess latency
    confidence_rise = 0.3  # s for confidence to rise from 0 to 1
    stoppage = 0.5  # s without a frame of open play, after which confidence starts afresh
    leaving_speed, leaving_range = 0.3, 0.2  # m/s and m, of a ball that an opponent has just kicked

    # Utilities without the ball
    role_utility = 0.8  # of a keeper's or a defender's own job
    fallback_utility = 0.05
    press_utility = 0.25
    cover_utility = 0.4  # of marking, or of a supporter's defending
    last_defender_utility = 0.6  # of keeping goal, for an attacker with nobody behind it
    save_utility = 1.2
    volley_utility = 1.3
    support_utility, support_gain = 0.2, 0.8  # with no confidence, and more with full
    commitment = 0.15  # for finishing a run at the ball, since turning back is slow

    # Utilities with the ball
    any_shot_utility = 0.01
    dribble_utility = 1.2
    cross_weight, pass_weight = 1.1, 0.7  # on their chances
    good_shot, patience = 0.35, 3.0  # the chance that it waits for, and for how many seconds
    free_good_shot, free_patience = 0.7, 6.0  # the same where carrying has no limit

    # Shooting and clearing
    sure_shot = 0.7  # chance
    least_shot = 0.02  # chance, below which it clears instead
    run_up_trust = 0.5  # on a running shot's chance, since a keeper can come out meanwhile
    clear_angles = 0.0, 0.6, -0.6, 1.2, -1.2  # rad
    clear_length, clear_lane = 0.8, 0.1  # m of lane that it checks, and of clearance that will do
    clear_turn_cost = 0.03  # m of clearance for each radian
    clear_tolerance = 0.15  # rad
    clear_back_to = 0.4  # of the way from the centre spot to their goal

    # Passing
    pass_area_margin = 0.2  # m round our area, where no pass goes
    pass_latency_cost = 0.4  # m of clearance for each second of excess latency
    furthest_back = 2.0  # rad from straight ahead; a pass that went astray could be an own goal
    keeper_range = 0.5  # m from their goal, within which an opponent marks nobody
    marking_distance = 0.3  # m from the robot that is marked
    longest_free = 0.7  # s unmarked, beyond which more is of no use
    marked_weight, free_gain = 0.5, 2.0  # on the receiver's chance, and more for each free second
    ground_range, ground_gain = (-0.5, 1.0), 0.7  # m forward that count, and the gain for each

    # Dribbling
    longest_dribble = 9.0  # s; a keeper that is not beaten by then will not be
    short_dribble = 1.5  # s against such a keeper from then on, to get near before it shoots
    dribble_patience = 7 / 6  # of a dribble's time, by when any shot will do
    wide_gap, gap_decay = 0.2, 14.0  # rad that it waits for, and s in which that shrinks to 0
    dribble_range = 0.36  # m from the goal line
    approach_range, approach_offset = 0.12, 0.1  # m; from further out it comes in this much wider
    dribble_overrun = 0.15  # m past a post
    dribble_inside_post = 0.08  # m
    keeper_avoidance = 0.5  # m/s of sideways speed that a metre to the keeper's side is worth
    max_slip = 0.5  # rad of aim that allows for its sideways speed
    kick_lead = 0.1  # s of its run before the ball leaves, in a dribble or a volley

    # Crossing
    cross_speed = 1.8  # m/s on arrival
    cross_tolerance = 0.06  # rad
    shortest_cross = 0.55  # m
    cross_min_x = 0.15  # m into their half
    cross_risk, cross_lane_span = 0.05, 0.08  # m short of clear that is hopeless, and on to sure
    unsettled_speed = 1.3  # m/s at which a receiver cannot volley
    lurk_look_ahead = 0.7  # s of the ball's roll
    lurk_off_area = 0.15  # m
    lurk_wait, lurk_drop = 0.8, 0.6  # s before it drops back to a stuck team-mate, and m at most
    lurk_spread, lurk_y_range = 0.8, (0.35, 0.6)  # m across from the ball, and from the middle
    lurk_room, lurk_travel_cost = 0.4, 0.4  # m from team-mates that will do; cost of a metre to go

    # Volleying
    slowest_volley = 0.7  # m/s; a slower ball is better caught
    volley_range = 0.4  # m from the ball's line
    volley_overstep = 0.3  # m into our own half that a volley may carry it
    volley_gap = 0.012  # m from the kicker's face to the ball as it is struck
    volley_inside_post = 0.09  # m
    grazing_angle = 1.35  # rad off the heading, beyond which the ball would miss the kicker
    stance_angle, stance_distance = 0.3, 0.04  # rad and m off its stance that will do
    stance_turn_time, stance_lateness = 0.4, 0.05  # s a radian, and s that it may be late
    stance_iterations = 4  # of the search for the heading
    turn_to_catch = 0.4  # s that it would need
    open_lane = 0.03  # m of clearance
    deep_keeper = 0.3  # m from the middle of its goal line

    # Defending
    runner_range = 1.7, 2.0  # m from our goal; the second counts only if the ball is further still
    runner_lead = 0.2  # m nearer to our goal than the ball
    goal_kept_range = 0.6  # m
    close_down, press_distance, defend_distance = 0.2, 0.35, 0.8  # m from the ball
    wait_distance, wait_margin = 0.45, 0.15  # m from a ball in their area, and from the area
    goal_side, goal_side_gain = 0.4, 15.0  # a marker's bias, and more for each second of latency
    look_ahead = 0.25  # s of an opponent's run

    # Keeping goal
    shot_margin, shot_spread = 0.06, 0.08  # m beside a post, and more for each metre to go
    longest_pass = 0.7  # s of the ball's roll that it anticipates
    cover = 0.9  # of the distance from a shooter at which a body just hides the goal
    keeper_depths = 0.25, 0.5  # m off the line, at most, against a long shot and a near one
    long_shot, long_shot_blend = 1.6, 0.2  # m, and m over which it turns to a nearer opponent
    spin_look_ahead = 0.15  # s of a shooter's turn
    least_restitution = 0.1  # that it assumes of a wall
    widest_bank = 1.1  # rad; a shot that leaves wider is slow enough to get back for
    bank_gain, bank_offset, bank_end = 2.5, 0.8, 3.0  # a trapezoid in the share of the turn made
    bank_depth, bank_step = 0.15, 0.05  # m off the line, and aside; more would invite a feint
    save_reach = 0.6  # of the distance at which the body touches the ball
    time_to_spare = 0.15  # s; more than this is of no use
    save_travel_cost = 0.1  # s for each metre
    save_overshoot, save_retreat = 0.5, 0.2  # of the way to go: beyond the line, and along the shot
