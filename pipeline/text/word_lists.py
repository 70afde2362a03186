"""List our own stop words. Published English lists drop words such as "research", "bill" and "computer"."""

# Words that carry no subject. They never shape the map and never appear in a label.
ENGLISH_STOP_WORDS = frozenset(
    """
    a about above according accordingly across actually after afterwards again against ago ah ain't all
    almost alone along already also although always am amid among amongst an and another any anybody
    anyhow anymore anyone anything anyway anywhere apparently are aren't arent around as aside at away
    basically be became because become becomes becoming been before beforehand behind being below beside
    besides between beyond both btw but by came can can't cannot cant certainly clearly come comes coming
    consequently could couldn't couldnt currently definitely despite did didn't didnt do does doesn't
    doesnt doing don't done dont down due during each eg either else elsewhere enough entirely especially
    essentially etc even eventually ever every everybody everyone everything everywhere exactly except
    fairly few fewer finally for former formerly forth from fully further furthermore fyi gave generally
    get gets getting give given gives giving go goes going gone gonna got gotta gotten greatly had hadn't
    has hasn't have haven't havent having he he'd he'll hello hence her here hereafter hereby herein
    heretofore herewith hers herself hey hi highly him himself his hitherto hopefully how however i i'd
    i'll i'm i've ie if im imho imo in indeed inside instead into is isn't isnt it it'll its itself ive
    just keep keeping keeps kept knew know knowing known knows largely lately later latter least less
    lest let lets like likely likewise lol made mainly make makes making many may maybe me meanwhile
    merely might mine more moreover most mostly much must my myself namely near nearly neither never
    nevertheless no nobody none nonetheless nor not notably nothing notwithstanding now nowhere obviously
    of off often oh ok okay on once one ones only onto or other others otherwise ought our ours ourselves
    out outside over own particularly per perhaps please pls plz possibly presumably pretty previously
    probably put puts putting quite rather re really recently regarding regardless respectively
    respectfully said same saw say saying says see seeing seem seemed seeming seems seen sees seriously
    several shall she she'd she'll should shouldn't significantly simply since so some somebody somehow
    someone something sometime sometimes somewhat somewhere soon specifically still such sure take taken
    takes taking tell telling tells than thank thanks that that'll thats the their theirs them themselves
    then thence there thereafter thereby therefor therefore therein thereof thereon thereto thereupon
    these they they'd they'll they're they've think thinking thinks this those though thought through
    throughout thru thus thx till to together told too took totally toward towards tried tries truly try
    trying twice typically under unfortunately unless unlike until unto up upon ur us use used uses using
    usually various versus very via vs wanna want wanted wanting wants was wasn't wasnt we we'd we'll
    we're we've went were weren't what whatever whats when whence whenever where whereas whereby wherein
    wherever whether which whichever while whilst who whoever whom whose why will with within without
    won't wont would wouldn't wouldnt wow y'all yeah yep yes yet you you'd you'll you're you've your youre
    yours yourself yourselves
    two three four five six seven eight nine ten eleven twelve fifteen twenty thirty forty fifty hundred
    """.split()
)

# Words too vague to name a topic alone. They do shape the map, and may be part of a phrase
# ("New York", "wait time"). They are matched by stem, so one form stands for all.
FILLER = {
    "en": """
    able absolutely achieve add additional allow amount appear apply appreciate approach appropriate ask
    available back bad based begin believe best better big billion bit bring brought call case cause
    certain change clear common complete concern consider contain continue current day deem demonstrate
    describe different difficult early easy effect effort enable end enhance ensure entire example exist
    expect fact far feel felt fine find first follow found full general good great greater guess guy
    half happen hear heard held help high higher hope idea important improve include increase indicate
    interesting introduce involve issue kind large last late lead leave left leverage little long look
    lot low lower main major manner matter mean meant mention method million mr mrs ms necessary need new
    next nice non novel number obtain occur old outperform overall paper part particular past people
    percent person place point possible present previous problem proper propose provide purpose question
    real reason receive recent recommend refer regard relate remain require respect result right second
    seek set show shown side significant similar simple small sorry sort specific start stuff subject
    submit suggest suppose third thing thousand time today tomorrow tonight total true turn type
    understand unable utilize view way week well whole wish wonder write wrote year yesterday month
    monday tuesday wednesday thursday friday saturday sunday january february march april june july
    august september october november december jan feb mar apr jun jul aug sep sept oct nov dec
    amp com org www http https html pm inc corp ltd co pct mln bln cts dlr dlrs et al th st nd rd
    """,
    "de": """
    allerdings aktuell bereits deutlich derzeit einfach erklärt finden geben hieß insgesamt laut letzte
    million milliarde monat möglich nummer prozent sehen stehen teilte ums woche zeigen zudem zuletzt zuvor
    montag dienstag mittwoch donnerstag freitag samstag sonntag
    """,
    "es": "año caso cosa día forma hora mes millones parte persona semana tiempo vez",
    "fr": "an année cas chose fois heure jour million mois partie personne semaine temps",
    "ja": "今回 場合 時間 自分 本当 今日 必要 部分 感じ",
    "zh": """
    问题 继续 正式 要求 发生 公布 发现 预计 希望 时间 可能 进行 表示
    今日 最新 情况 开始 成为 出现 组图 图文 快讯 曝光
    """,
}
