"""List examples of the kinds of word and remark that feedback has in any trade.

They are in English only. A sentence model carries them over to other words, spellings and languages.
"""


def _listed(text: str) -> tuple[str, ...]:
    return tuple(" ".join(item.split()) for item in text.split(","))


SUBJECT_WORDS = _listed(
    """
    price, cost, fee, refund, payment, bill, discount, money, value, subscription, insurance, loan, tax, salary,
    delivery, parcel, packaging, order, booking, ticket, appointment, schedule, queue, delay, waiting, cancellation,
    staff, manager, teacher, doctor, nurse, engineer, cashier, agent, support, training, communication, complaint,
    account, password, login, update, screen, button, menu, search, notification, advert, download, bug, crash, design,
    phone, email, internet, battery, camera, photo, video, music, sound, map, language, data, privacy, security,
    food, coffee, bread, meat, fruit, drink, meal, taste, portion, medicine, pain, skin, clothes, shoes, size, colour,
    building, kitchen, toilet, door, floor, chair, bed, garden, street, station, parking, car, bus, engine, luggage,
    location, distance, temperature, smell, noise, light, water, space, material, selection, instructions, lesson, exam,
    children, pet, safety, speed, atmosphere, view, storage, list, level, story,
    cheap, expensive, slow, fast, late, punctual, clean, dirty, quiet, loud, rude, polite, friendly, helpful, easy,
    simple, confusing, comfortable, spacious, tiny, broken, fresh, tasty, cold, crowded, accurate, reliable, safe, free,
    pay, cancel, install, save, delete, share, repair, print, walk, sleep, eat, learn, charge, reply, verify, load
    """
)
OPINION_WORDS = _listed(
    """
    good, great, excellent, amazing, awesome, wonderful, fantastic, perfect, nice, lovely, best, better, super, superb,
    brilliant, outstanding, fabulous, cool, fine, okay, decent, average, love, loved, like, enjoy, enjoyed, happy, glad,
    pleased, satisfied, impressed, favourite, recommend, recommended, thanks, thank you, wow, bravo, stars, gud,
    useful, beautiful, bad, worst, worse, terrible, awful, horrible, poor, useless, rubbish, pathetic, ridiculous,
    disgusting, sucks, hate, disappointed, disappointing, annoying, frustrating, angry, sad, shame, avoid, unacceptable,
    stupid, nonsense
    """
)
EMPTY_WORDS = _listed(
    """
    the, this, that, it, and, with, for, from, not, yes, I, you, we, my, is, was, have, can, will, very, really, so,
    absolutely, totally, always, never, ever, again, also, just, more, much, many, all, everything, something, thing,
    stuff, lot, bit, way, kind, part, fact, reason, case, point, experience, overall, general, usual, actual, whole,
    get, got, make, go, went, come, take, give, say, told, ask, know, think, feel, want, need, try, use, look, seem,
    back, stay, visit, happen, decide, expect, hope, start, continue, found, left, first, second, last, next, other,
    new, two, three, today, yesterday, day, night, week, year, ago, recently, Monday, Saturday, January, June, October,
    someone, people, guys, company, product, brand, place, job, issue, problem, wife, husband, friend, review, opinion,
    hello, please, sorry, god, lol, haha, xyz, hmm
    """
)
NAME_WORDS = _listed(
    """
    London, Paris, Berlin, Rome, Madrid, Chicago, Boston, New York, Los Angeles, Toronto, Sydney, Tokyo, Beijing,
    Mumbai, Dubai, Cairo, Lagos, Mexico, Brazil, India, Canada, Spain, Europe, Africa, Texas, John, Maria, David, Sarah,
    Ahmed, Raj, Chen, Anna, Carlos, Smith, Johnson, Miller
    """
)

# Pairs that differ only in tone.
OPPOSITES = (
    ("good", "bad"),
    ("It is the best", "It is the worst"),
    ("I love it", "I hate it"),
    ("It was excellent", "It was terrible"),
    ("very nice", "very poor"),
    ("I am happy with it", "I am disappointed with it"),
    ("amazing", "awful"),
    ("I would recommend it", "I would not recommend it"),
)

# Remarks on the whole of something, which name no subject.
VERDICTS = _listed(
    """
    I love it, I highly recommend this, I would recommend it to anyone, The best ever, Very good, Thank you so much,
    I will definitely come back, I would use it again, We will return, Keep up the good work, Five stars, Very helpful,
    We had a wonderful time, The worst ever, I would not recommend this, Never again, Very disappointed, Stay away,
    What a joke, Terrible experience, I will not be back
    """
)
# Remarks that have a subject although none of their words names one.
PLAIN_REMARKS = _listed(
    """
    On time, It was not on time, It does not work, It stopped working, It takes too long, It will not open,
    It never came, I cannot get in, Everything is gone
    """
)
NARRATION = _listed(
    """
    I went there with my wife, It was last September, We were there for three days, This was our first time,
    After reading the reviews, I have had it for two years, And then they told me, I do not know why, That said,
    A friend told me about it, London to Paris, As you can see
    """
)
