stockade_module(demand USES base model LIBRARIES deps::hwy)
