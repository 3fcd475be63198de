# `make setup GOAL...`: install, then make the goals in a second make that sees the new tools.
GOALS := $(filter-out setup,$(MAKECMDGOALS))

.PHONY: setup $(GOALS)
setup:
	@mk/needs.sh install $(or $(GOALS),everything)
	@$(MAKE) $(or $(GOALS),downloads)

$(GOALS): setup
	@:
