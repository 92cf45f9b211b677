"""Finding things on the console's page."""

from support.graph import eventually


def address(graph):
    return graph.line("Console: http://").split()[-1]


def hold_up(page, action):
    """Holds the page's next request for this action. Returns what waits for it, and gives it."""
    held = []
    page.evaluate("() => { AbortSignal.timeout = () => undefined; }")  # however long the test takes
    page.route(f"**/actions/{action}", lambda route: held.append(route), times=1)
    return lambda: eventually(lambda: page.wait_for_timeout(10) or held, action)[0]


def on_screen(page, drawing, x, y):
    """Where a point of an SVG's viewBox is in the window."""
    return page.locator(drawing).evaluate(
        """(drawing, [x, y]) => {
            const point = new DOMPoint(x, y).matrixTransform(drawing.getScreenCTM());
            return [point.x, point.y];
        }""",
        [float(x), float(y)],
    )


def on_pitch(page, point):
    return on_screen(page, "#pitch", 1000 * point.x, -1000 * point.y)


def drag(page, start, end):
    """The hand comes to rest before it lets go."""
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.wait_for_timeout(150)
    page.mouse.up()
