import numpy as np
import pytest

from pipeline.core.spelling import fold
from pipeline.query.highlight import highlight
from pipeline.query.search import search
from pipeline.text.language import Language, detect_language
from tests.planted import built

# A sentence, one of its stop words, and a word in it with another form of that word.
LANGUAGES = {
    "en": ("The parcels arrived late and nobody answered the phone", "and", "parcels", "parcel"),
    "de": ("Die Lieferungen kamen zu spät und niemand ging ans Telefon", "und", "Lieferungen", "lieferung"),
    "fr": ("Les livraisons sont arrivées en retard et personne ne répond", "les", "livraisons", "livraison"),
    "es": ("Los paquetes llegaron tarde y nadie contestó el teléfono", "los", "paquetes", "paquete"),
    "it": ("I pacchetti sono arrivati in ritardo e nessuno risponde al telefono", "sono", "pacchetti", "pacchetto"),
    "pt": ("As encomendas chegaram atrasadas e ninguém atendeu o telefone", "não", "encomendas", "encomenda"),
    "nl": ("De leveringen kwamen te laat en niemand nam de telefoon op", "het", "leveringen", "levering"),
    "sv": ("Leveranserna kom för sent och ingen svarade i telefonen", "och", "telefonen", "telefon"),
    "da": ("Pakkerne kom for sent, og ingen tog telefonen, hvilket var meget ærgerligt", "og", "pakkerne", "pakke"),
    "no": ("Pakkene kom for sent, og ingen svarte på telefonen etter mye venting", "og", "pakkene", "pakke"),
    "fi": ("Paketit saapuivat myöhässä eikä kukaan vastannut puhelimeen", "ja", "talossa", "talo"),
    "pl": ("Przesyłki dotarły późno i nikt nie odbierał telefonu", "nie", "telefonu", "telefon"),
    "cs": ("Zásilky přišly pozdě a nikdo nezvedal telefon", "ale", "telefony", "telefon"),
    "hu": ("A csomagok késve érkeztek, és senki nem vette fel a telefont", "és", "csomagok", "csomag"),
    "ro": ("Coletele au sosit târziu și nimeni nu a răspuns la telefon", "și", "coletele", "colet"),
    "tr": ("Paketler geç geldi ve kimse telefona cevap vermedi", "ve", "paketler", "paket"),
    "ru": ("Посылки пришли поздно, и никто не ответил на телефон", "не", "посылки", "посылка"),
    "el": ("Τα δέματα έφτασαν αργά και κανείς δεν απάντησε στο τηλέφωνο", "και", "τηλέφωνα", "τηλέφωνο"),
    "ar": ("وصلت الطرود متأخرة ولم يرد أحد على الهاتف", "على", "الهاتف", "هاتف"),
}


@pytest.mark.parametrize("code", LANGUAGES)
def test_detection_stop_words_and_stems(code):
    sentence, stop_word, one_form, other_form = LANGUAGES[code]
    language = detect_language([sentence])
    assert language.codes == (code,)
    assert fold(stop_word) in language.stop_words
    assert language.search_keys(one_form) == language.search_keys(other_form)


def test_a_mixed_collection_drops_the_stop_words_of_each():
    language = detect_language([LANGUAGES["fr"][0]] * 6 + [LANGUAGES["de"][0]] * 4)
    assert language.codes == ("fr", "de")
    assert {"les", "und", "the"} <= language.stop_words


def test_case_and_accents_do_not_matter():
    assert Language(("fr",)).search_keys("L’ÉTÉ à Zürich, Straße Łódź") == Language(("fr",)).search_keys(
        "ete a zurich strasse lodz"
    )


@pytest.mark.parametrize(
    ("code", "texts", "word", "query"),
    [
        (
            "zh",
            ["北京的房价今年继续上涨", "上海房价下跌了很多", "足球比赛在周末举行", "我们喜欢看足球比赛"],
            "房价",
            "北京房价",
        ),
        (
            "ja",
            [
                "バッテリーの充電が遅いです",
                "充電できないバッテリーでした",
                "配送がとても早かった",
                "配送の箱が壊れていた",
            ],
            "配送",
            "充電が遅い",
        ),
    ],
)
def test_chinese_and_japanese_are_segmented(tmp_path, code, texts, word, query):
    collection = built(tmp_path, texts)
    assert collection.language.codes == (code,)
    assert word in {keyword for topic in collection.topics.opening for keyword in topic.keywords}
    assert search(collection, word).found.tolist() == [word in text for text in texts]
    assert np.flatnonzero(search(collection, query).found).tolist() == [0]
    pieces = highlight("".join(texts), search(collection, word).wanted, collection.language)
    assert [piece.text for piece in pieces if piece.marked] == [word, word]
