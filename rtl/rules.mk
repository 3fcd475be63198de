PARTS := $(basename $(notdir $(wildcard rtl/chips/*.v)))
CHIP_RTL := $(wildcard rtl/core/*.v rtl/chips/*.v)
RTL_PATH := -y rtl/core -y rtl/chips
