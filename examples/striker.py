"""A first brain. Try it with `robosoccer match --home examples/striker.py:Striker`."""

from robosoccer_planner import Block, Brain, Fetch, GoTo, KeepGoal, Shoot, Vec


class Striker(Brain):
    """The robot nearest to the ball plays it, and the other keeps goal. We attack +x."""

    def decide(self, me, view):
        ball = view.ball.position

        if me is not view.nearest_to_ball():
            return KeepGoal().because("my team-mate is nearer")

        if me.has_ball:
            return Shoot().because("I have the ball")

        if view.they_have_ball:
            return Block(view.our_goal).because("they have the ball")

        if view.in_their_area(ball):
            return GoTo(Vec(0.0, ball.y), face=ball).because("the ball is out of bounds")

        return Fetch(facing=view.their_goal).because("the ball is free")
