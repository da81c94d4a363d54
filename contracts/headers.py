"""How people head each column, in English, Turkish, German, French and Chinese.

Spellings are split by commas, the most telling first. A column's own name always comes before them. Case, accents,
punctuation, a plural s and the words of `FILLERS` make no difference.
"""

FILLERS = (
    "potential possible current existing present initial original before pre old rating ranking rank index score "
    "value level predicted estimated of the "
    "olasi potansiyel mevcut ilk puani degeri derecesi mogliche moglicher potenzielle vorher "
    "potentiel potentiels potentielle potentielles initiale actuel actuelle note indice de du la des d"
)
AFTER_WORDS = (
    "after post new revised residual resulting result results final target reduced updated mitigated optimization "
    "optimisation reassessed rev res sonra sonrasi yeni revize nach nachher neu neue verbessert verbesserter "
    "optimierung apres nouveau nouvelle residuel residuelle finale resultats"
)
AFTER_CHINESE = "措施后|改进后|改善后|措施结果|措施执行结果|优化"
ACTION_WORDS = "action actions mitigation measure measures onlem aksiyon massnahme massnahmen zustand"

RATING_LETTERS = "SOD ŞOT ŞOK ŞOS ŞOF ŞOD COT BAE GOD GFD GPD SPD SLD SFD SOT SOK AOS SAE GFN GON"
"""Severity, occurrence and detection as single letters. The first set that a header row holds in full is taken."""

_DESCRIPTION = "desc, label, açıklama, tanım, beschreibung, bezeichnung, désignation, libellé, 描述, 说明"
_QUANTITY = (
    "quantity, qty, qnty, quan, adet, adedi, miktar, anzahl, menge, stückzahl, stück, quantité, qté, nombre, 数量"
)
_RATE = "failure rate, fail rate, lambda, λ, rate, fr, fail, failure, arıza oranı, hata oranı, ausfallrate, "
_RATE += "taux de défaillance, taux de panne, 失效率, 故障率"
_ASSEMBLY = "assembly path, assy, subassembly, functional block, block, module, subsystem, board, montaj, alt sistem, "
_ASSEMBLY += "modül, baugruppe, assemblage, ensemble, sous-ensemble, 组件, 模块, 装配"
_PART_TYPE = "component type, part category, part family, parça tipi, parça türü, bauteiltyp, bauteilart, teiletyp, "
_PART_TYPE += "type de composant, type de pièce, 元件类型, 器件类型, 零件类型, type, tip, tür, typ, 类型"
_MODE = "failure mode, mode of failure, fail mode, failure type, hata türü, hata modu, hata tipi, hata şekli, "
_MODE += "arıza modu, arıza türü, fehlerart, fehlermodus, ausfallart, mode de défaillance, 失效模式, 故障模式, "
_MODE += "failure mode description, fm, mode, failure, failure description, hata, fehler, défaillance"
_CAUSE = "failure cause, cause of failure, root cause, cause mechanism of failure, cause mechanism, fc, neden, nedeni, "
_CAUSE += "sebep, hata nedeni, hata nedenleri, hata sebebi, kök neden, ursache, ursachen, fehlerursache, "
_CAUSE += "fehlerursachen, cause de défaillance, 原因, 失效原因, 失效起因, 故障原因, 失效起因机理, 起因"
_EFFECT = "failure effect, effect of failure, fe, consequence, etki, etkisi, hata etkisi, hatanın etkisi, "
_EFFECT += "hatanın etkileri, fehlerfolge, fehlerfolgen, folge, auswirkung, effet, effet de la défaillance, "
_EFFECT += "失效影响, 失效后果, 故障影响, 影响, 后果"
_ITEM = "process step, item function, process step function, process function, process step input, process item, "
_ITEM += "item name, component, part, part name, process, step, operation, equipment, element, system element, "
_ITEM += "subsystem, system, parça, proses, proses adımı, süreç, bileşen, prozessschritt, bauteil, systemelement, "
_ITEM += "komponente, composant, étape, 项目, 过程步骤, 工序, 部件, 零件"
_FUNCTION = "fonksiyon, işlev, funktion, fonction, 功能"
_SEVERITY = "sev, ciddiyet, şiddet, ağırlık, bedeutung, schwere, schweregrad, gravité, sévérité, 严重度, 严重性, 严酷度"
_OCCURRENCE = "occ, occur, occurence, occurance, occurrance, likelihood, probability, prob, frequency, freq, "
_OCCURRENCE += "probability of occurrence, likelihood of occurrence, frequency of occurrence, olasılık, oluşma, "
_OCCURRENCE += "oluşum, ortaya çıkma, sıklık, auftreten, auftretenswahrscheinlichkeit, häufigkeit, fréquence, "
_OCCURRENCE += "probabilité, 频度, 发生度, 频度数, 发生率, 发生频度"
_DETECTION = "det, detect, detec, detectability, detectibility, probability of detection, likelihood of detection, "
_DETECTION += "tespit, tespit edilebilirlik, saptama, saptanabilirlik, keşfedilebilirlik, fark edilebilirlik, "
_DETECTION += "entdeckung, entdeckungswahrscheinlichkeit, détectabilité, non-détection, 探测度, 检测度, 不易探测度"
_ACTION = "recommended action, action recommended, corrective action, mitigation, countermeasure, measure, "
_ACTION += "failure measure, action plan, önlem, aksiyon, önerilen faaliyet, önerilen önlem, düzeltici faaliyet, "
_ACTION += "maßnahme, maßnahmen, empfohlene maßnahme, empfohlene maßnahmen, action corrective, actions recommandées, "
_ACTION += "建议措施, 推荐措施, 措施, 纠正措施"
_DEFECT = "defect name, defect type, defect description, hata, araç problemi, hata adı, hata tanımı, hata türü, "
_DEFECT += "kusur, fehler, fehlerart, fehlerbild, défaut, 缺陷, 不良, 缺陷名称, 缺陷类型, 不良项目, 不良现象, problem, "
_DEFECT += "nonconformity, fault, failure mode, issue, defect code"
_DEFECT_CAUSE = f"defect cause, {_CAUSE}, 不良原因, 缺陷原因, bölge, tamir analizleri, reason"
_REJECTS = "defective, defective qty, qty defective, defective units, rejects, rejected, reject qty, rejected qty, "
_REJECTS += "qty rejected, quantity rejected, nok, nok qty, qty nok, ng qty, hatalı adet, ret adedi, anzahl nio"
_DATE = "tarih, datum, 日期, date time, timestamp, day, gün, tag, jour"
_ID = "id, no, nr, number, num, #, ref, sıra no, sıra, nummer, numéro, n°, 编号, 序号"
_ALPHA = "α, failure mode ratio, mode ratio, mode share, mode distribution, distribution, fmd, share, ratio, "
_ALPHA += "oran, anteil, répartition, 频数比"
_DUTY = "duty cycle, görev oranı, einschaltdauer, taux d'utilisation, 占空比"
_PROBABILITY_NUMBER = "probability no, olasılık numarası, wahrscheinlichkeitszahl, 概率等级"
_EXPERT = "expert id, expert name, expert no, uzman, uzman id, uzman no, experte, 专家, 专家编号, respondent, "
_EXPERT += "respondent id, participant, katılımcı, teilnehmer, name, your name, full name, ad soyad, nom, 姓名, id, "
_EXPERT += "email, email address"
_EVENT = "basic event, event id, event name, olay, temel olay, ereignis, basisereignis, événement, 事件, 底事件"
_CCF_GROUP = "common cause group, ccf, ortak neden grubu, ccf-gruppe, groupe ccf, 共因组"
_CCF_SCORE = "ccf, ccf points, ccf puanı, ccf-punkte, score ccf, 共因得分"
_CATEGORY = "cat, kategori, kategorie, kat, catégorie, 类别"
_COMPONENT = "component name, bileşen, komponente, bauteil, composant, 元件, 部件"
_SAFETY_FUNCTION = "güvenlik fonksiyonu, sicherheitsfunktion, fonction de sécurité, 安全功能, sf, function"
_RATINGS = {"severity": _SEVERITY, "occurrence": _OCCURRENCE, "detection": _DETECTION}
_EXPERT_DETAILS = {
    "expert": _EXPERT,
    "position": "job title, job, role, title, pozisyon, unvan, ünvanı, görev, stellung, poste, 职位, 职称",
    "experience_years": "experience, work experience, job experience, years of experience, iş tecrübesi, tecrübe, "
    "deneyim, iş deneyimi, berufserfahrung, erfahrung, ancienneté, 工作年限, 工龄, 经验",
    "education": "degree, highest degree, highest education, eğitim, eğitim durumu, eğitim düzeyi, öğrenim, "
    "ausbildung, abschluss, bildung, formation, diplôme, 学历",
    "age": "yaş, alter, 年龄",
    "score": "expert score, weighting score, puan, ağırlık puanı, punkte, punktzahl, 得分",
}

HEADERS: dict[str, dict[str, str]] = {
    "parts": {
        "part": "part id, part name, component, component name, parça, parça adı, bauteil, teil, pièce, composant, "
        "零件, 元件, 器件, name, 名称, part number, part no, parça no, mpn, manufacturer part number, mfr part number, "
        "mfr #, sachnummer, artikelnummer, teilenummer, item, id, item no",
        "designators": "designator, reference designator, refdes, ref designator, part reference, reference, ref, "
        "referans, referenz, repère, 位号, 元件位号",
        "assembly": _ASSEMBLY,
        "part_type": _PART_TYPE,
        "description": f"part description, {_DESCRIPTION}, benennung",
        "quantity": f"quantity per pcb, qty per board, quantity per board, qty per unit, qty per, {_QUANTITY}, 用量, "
        "count, pcs, amount, number of parts, cantidad, quantità, quantidade, aantal, количество",
        "unit_rate_fit": f"unit rate, unit failure rate, unit, unit λ, unit lambda, part failure rate, λp, each, "
        f"per unit, per part, birim arıza oranı, {_RATE}",
        "total_rate_fit": "total rate, total failure rate, failure rate total, total, total λ, λ total, total lambda, "
        "line rate, toplam arıza oranı, gesamtausfallrate, 总失效率",
        "probability_number": _PROBABILITY_NUMBER,
        "not_fitted": "dnp, dnf, dni, do not populate, do not place, do not fit, do not install, not fitted, "
        "exclude from board, nicht bestückt, non monté, 不贴",
        "fitted": "populate, populated, fit, install, installed, mounted, stuff, assemble, bestückt, monté, 是否贴装",
    },
    "failure_rates": {
        "part_type": f"part description, {_PART_TYPE}, part, component, description",
        "quality": "qual, kalite, kalite seviyesi, qualität, qualitätsstufe, qualité, 质量等级",
        "environment": "app env, application environment, env, ortam, çevre, umgebung, environnement, 环境",
        "source": "data source, kaynak, veri kaynağı, quelle, datenquelle, 来源, 数据来源",
        "failure_rate_fpmh": _RATE,
        "failures": "total failed, number failed, no failed, failed, number of failures, no of failures, "
        "total failures, failure count, arıza sayısı, ausfälle, défaillances, pannes, 失效数, 故障数",
        "hours": "operating hours, op hours, total hours, part hours, device hours, million hours, operating time, "
        "time in service, life units, çalışma saati, saat, betriebsstunden, stunden, heures, "
        "heures de fonctionnement, 工作时间, 工作小时, 小时",
    },
    "assemblies": {
        "assembly": f"{_ASSEMBLY}, name",
        "importance": "importance factor, önem, wichtigkeit, 重要度",
        "duty": _DUTY,
        "intricacy": "complexity, karmaşıklık, komplexität, complexité, 复杂度",
        "state_of_art": "state of the art, teknoloji düzeyi, stand der technik, état de l'art, 技术水平",
        "operating_time": "performance time, çalışma süresi, betriebszeit, temps de fonctionnement, 工作时间",
        "environment_rating": "environment, ortam, çevre, umgebung, environnement, 环境",
        "failure_rate_fit": _RATE,
        "probability_number": f"{_PROBABILITY_NUMBER}, pn",
    },
    "failure_modes": {
        "mode_id": f"failure mode id, fm id, mode no, failure id, ident number, ident no, identification number, "
        f"fmeca id, {_ID}",
        "item": f"item block, block, assembly, {_ITEM}, designator, item functional identification",
        "failure_mode": f"assumed failure mode, {_MODE}, failure modes and causes",
        "function": _FUNCTION,
        "phase": "mission phase, mission phase op mode, görev fazı, faz, missionsphase, phase de mission, 任务阶段",
        "cause": _CAUSE,
        "local_effect": "yerel etki, lokale auswirkung, effet local, 局部影响",
        "next_effect": "next higher effect, next higher, next higher level, üst seviye etki, "
        "effet supérieur, 高一层次影响",
        "end_effect": f"system effect, final effect, son etki, endauswirkung, effet final, 最终影响, effect, {_EFFECT}",
        "signal": "sinyal, 信号",
        "detection_method": "failure detection method, failure detection, detection, observable symptoms, "
        "tespit yöntemi, erkennung, méthode de détection, 检测方法",
        "compensation": "compensating provision, compensation provision, recovery, recovery action, telafi, "
        "kompensation, 补偿措施",
        "severity": f"severity class, severity classification, severity category, {_SEVERITY}, 严酷度类别",
        "alpha": _ALPHA,
        "beta": "β, failure effect probability, effect probability, conditional probability, 影响概率",
        "duty": _DUTY,
        "leads_to": "parent mode, next mode, yol açtığı, führt zu, conduit à, 导致",
        "mode_rate_fit": "mode rate, mode failure rate, failure mode rate, λm, mode",
        "severity_number": "sn, severity no",
        "probability_number": f"{_PROBABILITY_NUMBER}, pn",
        "criticality_number": "cn, criticality no",
    },
    "mode_distributions": {
        "part_type": f"part description, {_PART_TYPE}, part, component",
        "failure_mode": f"{_MODE}, failure mode mechanism",
        "alpha": f"{_ALPHA}, norm dist, normalized distribution, probability, percent, percentage, %",
    },
    "signals": {
        "signal": "signal name, sinyal, 信号, name",
        "direction": "in out, i/o, yön, richtung, sens, 方向",
        "observable": "observability, observed, gözlenebilir, beobachtbar, 可观测",
        "description": _DESCRIPTION,
    },
    "functions": {"function": f"function id, {_FUNCTION}, id, name", "description": _DESCRIPTION},
    "dependencies": {"function": _FUNCTION},
    "defects": {
        "defect": f"{_DEFECT}, defects, defect category, reject reason, scrap reason, row labels, satır etiketleri, "
        "zeilenbeschriftungen, étiquettes de lignes, 行标签",
        "cause": _DEFECT_CAUSE,
        "date": f"date found, found on, defect date, inspection date, detection date, hata tarihi, {_DATE}",
        "period_start": "start date, start, from, date from, başlangıç, başlangıç tarihi, von, beginn, début, 开始日期",
        "period_end": "end date, end, to, date to, bitiş, bitiş tarihi, bis, ende, fin, 结束日期",
        "period": "month, dönem, ay, zeitraum, monat, période, mois, 期间, 月份",
        "record_id": "record no, record, record number, kayıt no, kayıt id, datensatz, datensatz-id, meldungsnummer, "
        "n° d'enregistrement, 记录编号, 记录号",
        "station": "data toplama noktası, collection point, inspection point, inspection station, found at, "
        "detected at, checkpoint, istasyon, kontrol noktası, prüfstation, prüfpunkt, poste, 工位, 检查点, 检验站",
        "count": f"defect count, tamir adetleri, tamir adedi, hata adedi, hata sayısı, number of defects, "
        f"no of defects, defect qty, defect quantity, fehleranzahl, 不良数, 不良数量, 缺陷数, 缺陷数量, {_REJECTS}, "
        f"{_QUANTITY}, sayı, nb, 次数, frequency, occurrences, pcs, defects, scrap qty, qty scrapped, scrap quantity",
        "subtotal": "problem adedi, problem count",
        "total": "grand total, total count, sum, toplam, genel toplam, summe, gesamt, 合计, 总计",
    },
    "causes": {
        "defect": _DEFECT,
        "cause": _DEFECT_CAUSE,
        "severity_class": "class, defect class, hata sınıfı, sınıf, fehlerklasse, klasse, classe, 等级, 缺陷等级",
        "severity": f"{_SEVERITY}, c, s",
        "occurrence": f"{_OCCURRENCE}, o",
        "detection": f"{_DETECTION}, t, d",
    },
    "production": {
        "date": f"production date, build date, üretim tarihi, {_DATE}",
        "units": "units built, units produced, built, produced, production, volume, output, üretim, üretim adedi, "
        "produced qty, qty produced, quantity produced, production qty, actual, actual qty, actual output, üretilen, "
        "üretilen adet, gerçekleşen, produzierte menge, istmenge, quantité produite, 生产数量, 实际产量, "
        f"produktion, einheiten, unités, 产量, {_QUANTITY}, count",
    },
    "actions": {
        "action_id": f"action no, aksiyon no, {_ID}",
        "defect": _DEFECT,
        "cause": _DEFECT_CAUSE,
        "action": f"{_ACTION}, description",
        "owner": "responsible, responsibility, assignee, sorumlu, verantwortlich, responsable, 负责人, 责任人",
        "due": "due date, target date, deadline, termin, hedef tarih, fällig, échéance, 计划日期, 期限",
        "done": "done date, date done, done on, completed, completed on, completion date, date completed, closed, "
        "closed on, tamamlanma, tamamlanma tarihi, erledigt, erledigt am, réalisé, réalisé le, 完成日期",
    },
    "fmea": {
        "row_id": f"fmea id, failure id, risk id, fm id, row, {_ID}",
        "item": _ITEM,
        "function": f"{_FUNCTION}, requirement",
        "failure_mode": _MODE,
        "effect": f"{_EFFECT}, end effect",
        "cause": _CAUSE,
        "prevention_control": "prevention, control prevention, process control prevention, process controls "
        "prevention, design controls prevention, controls prevention, preventive control, önleme, önleyici kontrol, "
        "vermeidungsmaßnahme, vermeidungsmaßnahmen, 预防控制, 预防措施",
        "detection_control": "control detection, controls detection, process controls detection, design controls "
        "detection, detection measure, detection method, process control, design control, control, kontrol, "
        "kontroller, entdeckungsmaßnahme, entdeckungsmaßnahmen, moyen de détection, 探测控制, 探测措施, 现行控制",
        **_RATINGS,
        "rpn": "risk priority number, rös, risk öncelik sayısı, rpz, risikoprioritätszahl, ipr, npr, criticité, "
        "风险顺序数, 风险优先数, 风险系数",
        "action_priority": "ap, pfmea ap, dfmea ap, aufgabenpriorität, 措施优先级",
        "action": _ACTION,
    },
    "fuzzy_rules": {
        "severity": f"{_SEVERITY}, s, c",
        "occurrence": f"{_OCCURRENCE}, o",
        "detection": f"{_DETECTION}, d, t",
        "risk": "priority, then, risiko, risque, 风险",
    },
    "experts": _EXPERT_DETAILS,
    "opinions": {
        **_EXPERT_DETAILS,
        "event": f"{_EVENT}, question, soru, frage, 问题",
        "rating": "opinion, answer, likelihood, judgement, term, görüş, cevap, değerlendirme, bewertung, antwort, "
        "avis, réponse, évaluation, 评价, 评分",
        "answered": "timestamp, start time, start date, submitted, zaman damgası, zeitstempel, horodateur, 提交时间",
    },
    "gates": {
        "gate": "gate id, gate name, kapı, gatter, porte, 门, 逻辑门, name, id",
        "type": "gate type, logic, operator, tip, tür, kapı tipi, typ, 类型",
        "k": "min, vote, threshold",
        "inputs": "children, arguments, girdiler, girişler, eingänge, entrées, 输入",
        "description": _DESCRIPTION,
    },
    "events": {
        "event": f"{_EVENT}, name, id",
        "probability": "failure probability, prob, p, q, unavailability, olasılık, "
        "wahrscheinlichkeit, probabilité, 概率",
        "failure_rate_fit": _RATE,
        "source": "kaynak, quelle, 来源",
        "house": "house event, house state",
        "exposure_hours": "exposure, exposure time, mission time, time, süre, expositionszeit, durée, 暴露时间",
        "error_factor": "ef, hata faktörü, fehlerfaktor, facteur d'erreur, 误差因子",
        "ccf_group": _CCF_GROUP,
        "description": _DESCRIPTION,
    },
    "ccf_groups": {
        "ccf_group": f"{_CCF_GROUP}, group, grup, gruppe, groupe, name",
        "model": "ccf model, modell, modèle, 模型",
        "beta": "β, beta factor, β factor",
        "factors": "faktörler, faktoren, facteurs, 因子",
    },
    "safety_components": {
        "component": f"{_COMPONENT}, name, id",
        "description": _DESCRIPTION,
        "mttfd_years": "mttfd",
        "b10d": "b10d cycles",
        "days_per_year": "dop, operating days, working days, days year, gün yıl, tage pro jahr, "
        "jours par an, 年工作天数",
        "hours_per_day": "hop, hours day, saat gün, stunden pro tag, heures par jour, 日工作小时",
        "cycle_seconds": "cycle time, cycle, tcycle, çevrim süresi, zykluszeit, temps de cycle, 循环时间",
        "failure_rate_fpmh": _RATE,
        "safe_percent": "safe, safe share, safe failures, güvenli, sicher, 安全比例",
        "dc_percent": "dc, dcavg, diagnostic coverage, tanı kapsamı, diagnosedeckungsgrad, "
        "couverture du diagnostic, 诊断覆盖率",
    },
    "safety_functions": {
        "safety_function": f"{_SAFETY_FUNCTION}, name",
        "injury": "severity of injury, severity, s, yaralanma, şiddet, verletzung, schwere, blessure, gravité, 伤害",
        "exposure": "frequency of exposure, frequency, f, maruziyet, sıklık, häufigkeit, exposition, fréquence, 暴露",
        "avoidance": "possibility of avoidance, possibility, p, kaçınma, vermeidung, évitement, 避免",
        "category": _CATEGORY,
        "ccf_score": _CCF_SCORE,
        "top_event": "top gate, top, tepe olay, top-ereignis, événement sommet, 顶事件",
    },
    "subsystems": {
        "safety_function": _SAFETY_FUNCTION,
        "subsystem": "alt sistem, teilsystem, sous-système, 子系统",
        "category": _CATEGORY,
        "ccf_score": _CCF_SCORE,
        "channel": "kanal, canal, 通道",
        "component": _COMPONENT,
    },
}
"""By sheet and column. Those that no contract has, such as `designators`, are used in reading and then let go."""

_ASKED = {
    "expert": r"your name|adiniz",
    "position": r"position|job title|pozisyon|unvan|goreviniz",
    "experience_years": r"experience|tecrube|deneyim|erfahrung",
    "education": r"education|degree|egitim|ogrenim|abschluss",
    "age": r"\bage\b|how old|\byas(iniz)?\b|wie alt",
}
TELLTALES = {
    "experts": _ASKED,
    "opinions": _ASKED,
    "fmea": {
        "failure_mode": r"failure ?mode|hata tur|fehlerart|mode de defaillance|失效模式|^(risk|hazard)( description)?$",
        "effect": r"^[\d. ]*(potential |failure )*(effects?|impact)\b|etki(si|leri)|失效后果|失效影响",
        "cause": r"^[\d. ]*(potential |failure |root )*causes?\b|neden(i|leri)|失效原因|失效起因",
        "prevention_control": r"prevention control",
        "detection_control": r"detection control",
        "action": r"recommend",
        "severity": r"severity|\bsev\b|siddet|ciddiyet|bedeutung|gravite|严重",
        "occurrence": r"occur|\bocc\b|likelihood|olasilik|olasiligi|auftret|频度|发生",
        "detection": r"detect|\bdet\b|tespit|saptan|kesfedil|entdeck|探测|检测",
    },
    "defects": {"count": r"^(count|sum) of |^(anzahl|summe) von |^(nombre|somme) de |^(计数|求和)项"},
    "parts": {
        "designators": r"designator|\bref ?des\b|schematic ref",
        "quantity": r"^(?!.*(stock|min|avail|price|cost|total|order|build|pack)).*\b(qty|quantity)\b",
    },
}
"""Patterns that give a column away within a longer header, such as a form's question. They are tried last."""

NOT_COUNTS = (
    "n°, "
    "id, no, nr, number, #, sıra, sıra no, rank, row, shift, vardiya, schicht, équipe, year, yıl, jahr, année, week, "
    "hafta, woche, kw, semaine, hour, time, vin, serial, serial no, serial number, lot, batch, order, part number, "
    "part no, model, operator, inspector, code, defect code, hata kodu, cost, severity, occurrence, detection, rpn, "
    "%, percent, percentage, share, cumulative, cum, cumulative count, cumulative total, yüzde, oran, kümülatif, "
    "anteil, kumuliert, cumul, line no, machine, inspected, qty inspected, inspected qty, sample size, "
    "序号, 编号, 班次, 累计, 占比"
)
"""Columns of numbers in a log that are plainly not counts of defects."""

_RUNNING = r"\bcum|\bkum|ytd|mtd|to date|running|累计"
OTHER_MEANINGS = {
    "count": rf"{_RUNNING}|%|percent|yuzde|prozent|ppm|\bcost|inspected|checked|tested|produced",
    "units": rf"{_RUNNING}|%|\bplan|target|forecast|\bsoll|hedef|prevu|计划|scrap|reject|defect",
    "date": r"closed|repair|fixed|\bdue\b|print|export|modified|updated",
}
"""By column, patterns for the words that make a header something else, as in Units (target) and Count (cumulative)."""

OF_A_BATCH = r"total|order|batch|build|stock|toplam|gesamt|总"
"""A pattern for the headers of quantities that are for several units, where another column has one unit's."""

NOT_QUESTIONS = (
    "gender, sex, cinsiyet, geschlecht, sexe, 性别, consent, email, email address, name, id, comment, comments, notes, "
    "remark, remarks, note, "
    "yorum, kommentar, commentaire, 备注, company, department, date, end date, completion time, last modified time, "
    "username, total score, status, response type, ip address, progress, duration in seconds, finished, response id, "
    "recorded date, distribution channel, user language, location latitude, location longitude, collector id"
)
"""Columns of a survey's export that are plainly not about an event."""

NOT_SLIPS = "case, zone, none, data, gate, rate, late, mount, county, court, clause, pause, mode, code, hose, mouse"
"""Words that are one letter away from a column's name, and mean something else."""

LEVELS = "level, lvl, bom level, indenture, indenture level, seviye, ebene, stufe, niveau, 层级"
"""The column that shows a bill of materials to be indented."""

LEGENDS = "legend, rating scale, lejant, legende, 图例"

NEEDS_A_UNIT = "unit, total, each, per unit, per part, fail, failure, fr, mode"
"""Headers that name a failure rate only beside its unit, as in Total FIT."""

SUBHEADINGS = (
    "pcs, pc, ea, each, adet, stk, stück, unit, units, count, text, number, no, id, date, name, code, -, 1-10, 1-5, "
    "0-1, yyyy-mm-dd, dd.mm.yyyy, dd/mm/yyyy, mm/dd/yyyy, cycles, points, response, open-ended response"
)
"""What a row of units below the headers may hold, beside units of rate and time and anything in brackets."""

NICKNAMES = {
    "bom": "parts",
    "stuckliste": "parts",
    "fmeca": "failure_modes",
    "amdec": "fmea",
    "dfmea": "fmea",
    "pfmea": "fmea",
    "htea": "fmea",
    "pareto": "defects",
    "survey": "opinions",
}
"""Other names for sheets. A file that has one is not read, but its finding offers the sheet."""
