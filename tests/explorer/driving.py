"""What the browser does to the explorer's widgets."""

import html

DIAMONDS = "source,target,km\ns,a,1\ns,b,1\na,m,1\nb,m,1\nm,c,1\nm,d,5\nc,t,1\nd,t,1\n"
COSTS = "id,cost\ns,1\na,9\nb,2\nm,1\nc,3\nd,8\nt,1\n"
HOSTILE = "<img src=x onerror=alert(1)></script>'\"\\"


def upload(button, text, name, piece=10**6):
    data = text.encode() if isinstance(text, str) else text
    for offset in range(0, len(data) or 1, piece):
        message = {"upload": 1, "name": name, "size": len(data), "offset": offset}
        button._handle_custom_msg(message, [memoryview(data[offset : offset + piece])])


def download(explorer, kind):
    sent = []
    explorer.downloads.send = lambda message, buffers: sent.append((message["name"], buffers[0]))
    explorer.downloads._handle_custom_msg({"kind": kind, "request": 1}, [])
    return sent[0] if sent else None


def choose(explorer, **values):
    for name, value in values.items():
        explorer.form.fields[name].value = value


def click(explorer, mode, *vertices):
    explorer.mode.value = mode
    for vertex in vertices:
        explorer.canvas.click(vertex)


def solve(explorer):
    explorer.job.solve.click()
    explorer.job.wait(60)
    return explorer.result


def title(explorer):
    return explorer.canvas.picture.title


def reproduced(explorer, **given):
    exec(explorer.code.text, given)
    return given["result"]


def press(explorer, *names):
    for name in names:
        explorer.buttons[name].click()


def said(explorer):
    """All the text beside the map."""
    parts = explorer.notices, explorer.obstacle, explorer.remarks, explorer.explanation
    parts += (explorer.job.status,)
    return html.unescape(" ".join(part.value for part in parts))


def in_sight(explorer):
    controls = explorer.form.rows | explorer.buttons
    return {name for name, control in controls.items() if control.layout.display != "none"}
