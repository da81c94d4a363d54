"""How people write each fixed value. Spellings are split by commas; case, accents and punctuation do not matter."""

_YES_NO = {
    "true": "yes, y, 1, x, ✓, ✔, evet, e, var, doğru, ja, j, wahr, oui, vrai, 是, 有",
    "false": "no, n, 0, hayır, h, yok, yanlış, nein, falsch, non, faux, 否, 无",
}
_LOW = "l, düşük, d, az, niedrig, gering, faible, bas, 低"
_MEDIUM = "m, med, orta, o, mittel, moyen, moyenne, modéré, 中, 中等"
_HIGH = "h, yüksek, y, hoch, élevé, élevée, fort, haut, 高"
_VERY_LOW = "vl, çok düşük, çd, çok az, sehr niedrig, sehr gering, très faible, 很低, 极低, 非常低"
_VERY_HIGH = "vh, çok yüksek, çy, sehr hoch, très élevé, très élevée, très fort, 很高, 极高, 非常高"

WORDS: dict[str, dict[str, str]] = {
    "yes or no": _YES_NO,
    "rating": {
        "remote": f"r, uzak, very low, {_VERY_LOW}",
        "low": _LOW,
        "moderate": f"medium, {_MEDIUM}",
        "high": _HIGH,
        "very high": _VERY_HIGH,
    },
    "opinion": {
        "very low": _VERY_LOW,
        "low": _LOW,
        "medium low": "ml, fairly low, fl, oldukça düşük, od, eher niedrig, eher gering, assez faible, 较低, 中低",
        "medium": f"moderate, {_MEDIUM}",
        "medium high": "mh, fairly high, fh, oldukça yüksek, oy, eher hoch, assez élevé, 较高, 中高",
        "high": _HIGH,
        "very high": _VERY_HIGH,
    },
    "action priority": {"H": f"high, {_HIGH}", "M": f"medium, {_MEDIUM}", "L": f"low, n, {_LOW}"},
    "education": {
        "high school": "secondary school, vocational school, lise, meslek lisesi, ml, abitur, lycée, bac, 高中, 中专",
        "associate degree": "associate, associate's degree, myo, meslek yüksekokulu, ön lisans, techniker, bts, dut, "
        "大专, 专科",
        "BSc": "bachelor, bachelor's, bachelor's degree, bachelor degree, bs, ba, beng, lisans, licence, 本科, 学士",
        "MSc": "master, master's, master's degree, master degree, ms, ma, meng, mba, yüksek lisans, y. lisans, yl, "
        "diplom, 硕士",
        "PhD": "doctorate, doctor, doctoral degree, dr, doktora, promotion, doktor, doctorat, 博士",
    },
    "position": {
        "professor": "prof, prof. dr., profesör, professeur, professorin, 教授",
        "manager": "yönetici, müdür, leiter, managerin, directeur, 经理",
        "associate professor": "assoc. prof., doçent, doç. dr., maître de conférences, 副教授",
        "senior engineer": "sr. engineer, kıdemli mühendis, k. mühendis, oberingenieur, ingénieur senior, 高级工程师",
        "engineer": "mühendis, ingenieur, ingenieurin, ingénieure, 工程师",
        "technician": "teknisyen, tekniker, techniker, technicien, 技术员",
        "operator": "operatör, bediener, opérateur, 操作员",
        "worker": "işçi, arbeiter, ouvrier, 工人",
    },
    "gate": {
        "and": "&, ve, und, et, 与, 与门",
        "or": "≥1, veya, oder, ou, 或, 或门",
        "atleast": "vote, voting, k/n, k of n, k out of n, koon, moon, oylama, 表决, 表决门",
        "inhibit": "inh, 禁门",
        "not": "değil, nicht, non, 非, 非门",
        "xor": "exclusive or, 异或",
        "nand": "与非",
        "nor": "或非",
    },
    "common cause": {
        "beta": "β, beta factor, β factor",
        "mgl": "multiple greek letter, multiple greek letters",
        "alpha": "α, alpha factor, α factor",
    },
    "severity category": {
        "1": "i, catastrophic, 灾难的, katastrofik, felaket, katastrophal, catastrophique, 灾难",
        "2": "ii, critical, 致命的, kritik, kritisch, critique, 致命",
        "3": "iii, major, 临界的, marginal, büyük, majeur, majeure, 临界",
        "4": "iv, minor, 轻度的, negligible, küçük, önemsiz, gering, mineur, mineure, 轻度",
    },
    "injury": {"S1": "1, slight, hafif, leicht, légère", "S2": "2, serious, ciddi, schwer, grave"},
    "exposure": {"F1": "1, seldom, seyrek, selten, rare", "F2": "2, often, frequent, sık, häufig"},
    "avoidance": {"P1": "1, possible, mümkün, möglich", "P2": "2, scarcely possible, kaum möglich"},
}

STATION_WORDS = {
    "Line": "hat, linie, ligne, 生产线, 产线",
    "Final": "son kontrol, endkontrolle, endprüfung, contrôle final, 终检",
    "Pre CAL": "ön cal",
    "Customer": "müşteri, kunde, client, 客户, 顾客",
}

NOTHING = ("-", "--", "---", "–", "—", "N/A", "n/a", "N/a", "N.A.", "n.a.", "NULL")
"""What stands for an empty cell, in any column."""

NOTHING_BUT_TEXT = ("NA", "na", "n/d", "k.A.", "/", "无", "yok", "Yok", "YOK")
"""What stands for an empty cell too, except in a column of text, where it may be a name."""

SPREADSHEET_ERRORS = r"#[A-ZÀ-Ýİ-Ş/0_]{3,14}[!?]|#N/A|#NV|#YOK|#AD\?|#{4,}|Err:\d{3}"
"""A pattern for #REF!, #DIV/0! and their kin, in any language."""

TOTALS = (
    "grand total|sub-? ?totals?|totals?|sum|genel toplam|ara toplam|toplam[ıi]?|gesamtsumme|gesamtergebnis|"
    "zwischensumme|summe|gesamt|sous-total|total g[ée]n[ée]ral|合计|小计|总计|汇总"
)
"""A pattern for the labels of total rows."""

LIKE_TOTALS = "(?:all|overall|combined|alle|tüm|tous les)(?: (?:defects?|rejects|causes|types|lines|shifts|stations|"
LIKE_TOTALS += "models|parts|fehler|linien|hatalar|hatlar|défauts))?|insgesamt|tümü|hepsi|totaux|totale|全部|总数"
"""A pattern for the labels that make a row a total only if its figures add up."""

SUMMARIES = "summary|overview|overall|ytd|özet|übersicht|zusammenfassung|synthèse|récapitulatif"
"""A pattern for the names of tabs that add up a workbook's other tabs."""

PASSED = r"ok|pass(?:ed)?|good|accept(?:ed)?|i\.? ?o\.?|gut|uygun|kabul|geçti|conforme|bon|合格|良品"
FAILED = r"nok|ng|not ok|fail(?:ed)?|bad|reject(?:ed)?|scrap|rework|n\.? ?i\.? ?o\.?|ret|red|kaldı|uygun değil|"
FAILED += "non conforme|不合格|不良"
NO_DEFECT = f"{PASSED}|none|no defects?|hata yok|hatasız|yok|kein fehler|keine?|aucun|ras|无|无缺陷"
"""Patterns for an inspection's verdict, and for what stands in the place of a defect where there was none."""

DITTO = "[\"”″〃]|''|-+ ?[\"”] ?-+|ditto|dito|idem|(?:same )?as above|同上"
"""A pattern for the marks that repeat the cell above."""

AVERAGES = "average, avg, mean, ortalama, mittelwert, durchschnitt, moyenne, 平均, 平均值"

NOT_FITTED = "dnp|dnf|dni|do not (?:populate|place|fit|install|mount)|not (?:fitted|populated|mounted|installed)|"
NOT_FITTED += "no ?(?:pop|stuff|fit|load)|nicht best[üu]ck(?:t|en)|non mont[ée]|不贴"
"""A pattern for the marks of parts that are drawn but left off the board."""

MONTHS = (
    "january, jan, ocak, oca, januar, jänner, janvier, janv",
    "february, feb, şubat, şub, februar, février, févr, fév",
    "march, mar, mart, märz, mär, mrz, mars",
    "april, apr, nisan, nis, avril, avr",
    "may, mayıs, mai",
    "june, jun, haziran, haz, juni, juin",
    "july, jul, temmuz, tem, juli, juillet, juil",
    "august, aug, ağustos, ağu, août",
    "september, sep, sept, eylül, eyl, septembre",
    "october, oct, ekim, eki, oktober, okt, octobre",
    "november, nov, kasım, kas, novembre",
    "december, dec, aralık, ara, dezember, dez, décembre",
)
