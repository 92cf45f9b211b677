"""`robosoccer tournament`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from robosoccer_cli.commands import options
from robosoccer_cli.commands.options import number, stderr
from robosoccer_core.errors import UserError

if TYPE_CHECKING:
    from robosoccer_eval.lockstep import NoiseModel


_MATCHES = 10
_MATCH_SECONDS, _TRIAL_SECONDS = 120.0, 30.0
_MAX_LATENCY = 400.0  # ms


def tournament(
    home: options.Home = None,
    away: options.Away = None,
    game: options.Game = None,
    config: options.Config = None,
    matches: Annotated[int | None, number("How many.", "N", 1, 100_000, f"{_MATCHES}")] = None,
    duration: Annotated[
        float | None, number("Seconds in a match, of two halves.", "S", 2, 7200, "120; 30 a trial")
    ] = None,
    from_anywhere: Annotated[
        int | None, number("Play N trials from random ball positions instead.", "N", 1, 100_000)
    ] = None,
    seed: options.Seed = None,
    jobs: Annotated[int | None, number("Processes to use.", "N", 1, 1024, "all cores")] = None,
    latency: Annotated[float, number("More delay for both teams.", "MS", 0, _MAX_LATENCY)] = 0,
    loss: Annotated[float, number("More lost packets for both teams.", "SHARE", 0, 1)] = 0,
    home_latency: Annotated[float, number("More delay for home.", "MS", 0, _MAX_LATENCY)] = 0,
    home_loss: Annotated[float, number("More lost packets for home.", "SHARE", 0, 1)] = 0,
    plot: options.Plot = None,
    as_json: options.Json = False,
) -> None:
    """Play two brains against each other, without ROS and faster than real time."""
    from robosoccer_bringup.choices import chosen_settings
    from robosoccer_eval.lockstep import NoiseModel
    from robosoccer_eval.tournament import Played, Tournament, match_summary, trial_summary
    from robosoccer_planner.loading.checking import check_brains

    if matches and from_anywhere:
        raise UserError("--from-anywhere plays trials in place of matches; leave out --matches")
    flags = {"teams.home": home, "teams.away": away, "simulator.seed": seed}
    settings = chosen_settings(game, config, sim=True, changes=options.given(flags))
    check_brains((settings.teams.home, settings.teams.away))
    noise = _degraded(NoiseModel(), latency, loss)
    plan = Tournament(
        settings.with_absolute_paths(Path()),
        settings.simulator.seed,
        duration or (_TRIAL_SECONDS if from_anywhere else _MATCH_SECONDS),
        noise,
        _degraded(noise, home_latency, home_loss) if home_latency or home_loss else None,
        from_anywhere=bool(from_anywhere),
        plots=options.plot_folder(plot),
    )
    count, failed = from_anywhere or matches or _MATCHES, set()

    def show(each: Played) -> None:
        for side, team in (("home", each.result.home), ("away", each.result.away)):
            if team.failure and side not in failed:
                failed.add(side)
                stderr.print(f"The {side} team has stopped:\n{team.failure}")
        stderr.print(f"{each.number:>{len(str(count))}}/{count}  {each}")

    played = plan.run(count, jobs or 0, show)
    summary = {"home": settings.teams.home, "away": settings.teams.away, "seed": plan.seed}
    summary |= trial_summary(played) if from_anywhere else match_summary(played)
    if as_json:
        options.print_json(summary)
    else:
        print(_as_text(summary))


def _degraded(noise: "NoiseModel", milliseconds: float, loss: float) -> "NoiseModel":
    delay = noise.vision_delay + milliseconds / 1000
    lost = noise.lost_commands + loss * (1 - noise.lost_commands)
    return noise.model_copy(update={"vision_delay": delay, "lost_commands": lost})


def _as_text(summary: dict[str, Any]) -> str:
    if "trials" in summary:
        lines = [
            "Scored from {scored} of {trials} positions: {share:.0%}, with 95% confidence "
            "{share_interval[0]:.0%} to {share_interval[1]:.0%}"
        ]
    else:
        lines = [
            "Won {wins}, drew {draws}, lost {losses}",
            "Win rate {win_rate:.0%}, with 95% confidence "
            "{win_rate_interval[0]:.0%} to {win_rate_interval[1]:.0%}",
            "Goals {goals_for} for, {goals_against} against",
        ]
    lines = ["{home} against {away}", *lines, "Own goals {own_goals}, fouls {fouls}"]
    if any(summary["failures"].values()):
        lines.append("Stopped by a failed brain: home {failures[home]}, away {failures[away]}")
    return "\n".join([*lines, "{speedup:g} times real time per core"]).format(**summary)
