# Debian's gpiod tools use Linux's first GPIO interface, so the tests take PyPI's gpiod for the second.
test-programs: $(VENV)/gpiod/ready
