# Writes what Jinja itself makes of each line of templates.txt. It needs Python and Jinja2:
#   python3 test/verify/jinja/record.py
import json
from pathlib import Path

from jinja2.sandbox import SandboxedEnvironment

here = Path(__file__).parent
jinja = SandboxedEnvironment(extensions=['jinja2.ext.do', 'jinja2.ext.loopcontrols'])
templates = (here / 'templates.txt').read_text().splitlines()
rendered = {template: jinja.from_string(template).render() for template in templates}
(here / 'rendered.json').write_text(json.dumps(rendered, indent=2) + '\n')
