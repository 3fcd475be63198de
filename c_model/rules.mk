MODEL_SOURCES := $(wildcard c_model/*.c)
MODEL_INCLUDES := -Ic_model/include

$(BUILD)/obj/c_model/%.o $(BUILD)/pic/c_model/%.o: INCLUDES = $(MODEL_INCLUDES)
