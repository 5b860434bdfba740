"""Start a headless LibreOffice, and print as JSON what its spell checker says of some words.

Run it with the Python that has `uno`: PROFILE_OPTION LANGUAGE-COUNTRY WORD…
"""

import json
import os
import subprocess
import sys
import time

import uno
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import Locale


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(240):
        try:
            return resolver.resolve(f"uno:{pipe};urp;StarOffice.ComponentContext")
        except NoConnectException:
            time.sleep(0.5)
    sys.exit("LibreOffice did not start.")


def main(profile, tag, *words):
    pipe = f"pipe,name=lexguess{os.getpid()}"
    with subprocess.Popen(["soffice", profile, "--headless", f"--accept={pipe};urp;"]):
        services = connect(pipe).ServiceManager
        try:
            checker = services.createInstance("com.sun.star.linguistic2.LinguServiceManager")
            checker, locale = checker.getSpellChecker(), Locale(*tag.split("-"), "")
            # Two interfaces have a method spell, and only this one takes a locale.
            spell = checker.com_sun_star_linguistic2_XSpellChecker_spell
            faults = {word: spell(word, locale, ()) for word in words}
            found = {w: (not x, x.getAlternatives() if x else ()) for w, x in faults.items()}
            print(json.dumps(found))
        finally:
            services.createInstance("com.sun.star.frame.Desktop").terminate()


if __name__ == "__main__":
    main(*sys.argv[1:])
