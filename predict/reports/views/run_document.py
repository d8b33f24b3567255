"""A prediction as JSON."""

from predict.pipeline.run import Prediction

run_document = Prediction.to_dict
month_entry = vars
