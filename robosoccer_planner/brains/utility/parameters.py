"""The utility brain's tuned numbers."""


class Params:
    # Utilities
    aim_utility, kick_utility, urgent_utility, idle_utility = 0.7, 0.8, 1.0, 0.01
    block_utility, block_holder_utility = 0.4, 0.7
    chase_utility, chase_gain = 0.55, 0.3  # in a level race, and more for each second of lead
    bank_utility, bank_gain = 0.45, 0.4  # from the far corners, and more from in their goal
    penalty_utility, save_utility = 1.3, 1.2  # of taking a penalty, and of facing one

    # Factors
    behind_ball = 1.7  # rad to either side of straight behind the ball
    facing = 1.3  # rad, from where the kick itself finishes the turn
    clear_shot = 0.1  # as `Shot.chance`
    rolling, moving = 0.1, 0.5  # m/s of a ball that is in play, and of one to intercept
    sliding = 0.65  # m/s sideways
    away_from_ball, near_wall, in_corner = 0.25, 0.15, 0.3  # m
    intercept_slack = 1.4  # factor by which `InterceptBall`'s thresholds give way while it runs
    contested = 1.5  # s for which a ball may lie before the opponents are taken not to want it
    safe_lead = 0.2  # s, to a ball in our corner
    corner_patience = 3.0  # s with the ball in their corner
    stoppage = 0.6  # s without a frame of open play
    on_the_spot, taker_radii = 0.2, 3.0  # m from a penalty's spot to the ball, and on to its taker
    phantom_range = 0.7  # of the way to its kicker; an opponent nearer to the ball is not there

    # Roles
    handover = 0.3  # s by which a team-mate must be quicker to take over the ball
    keeper_handover = 0.3  # m by which a team-mate must be nearer to take over the goal
    shut_out_penalty, barred_penalty = 2.0, 20.0  # s added to a time to the ball

    # Actions
    dribble_from = 0.6  # m from their goal
    block_distance, area_margin = 0.4, 0.15  # m from the ball, and from their area
    approach_angle = 1.3  # rad from straight behind the ball, where the way round it ends
    wall_tolerance = 0.1  # rad, of a kick along a wall
    bank_lane, open_lane = 0.05, 0.03  # m of clearance that will do for a bank shot, and a penalty
    turn_cost = 0.05  # m of clearance for each radian
    inside_post = 0.7  # of the way from the middle of the goal to a post
    penalty_radii, post_radii = 1.5, 1.3  # off our goal line, to save a penalty and to guard a post
    slide_depth = 0.35  # m from their goal line
