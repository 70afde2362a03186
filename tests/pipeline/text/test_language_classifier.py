import numpy as np
from py3langid.langid import MODEL_FILE, LanguageIdentifier

from pipeline.text.language_classifier import LanguageClassifier


def test_the_probabilities_are_those_of_the_library():
    codes = ["en", "de", "sr", "zh", "fr"]
    texts = ["The room was fine", "", "SEHR GUT", "Соба је била чиста", "房间很脏", "cafe\u0301 \ud83d", "ok", "1"]
    library = LanguageIdentifier.from_model_file(MODEL_FILE, norm_probs=True)
    library.set_languages(codes)
    wanted = [[dict(library.rank(text))[code] for code in codes] for text in texts]
    assert np.allclose(LanguageClassifier(codes).probabilities(texts), wanted, atol=1e-4)
