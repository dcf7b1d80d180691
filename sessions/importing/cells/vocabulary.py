"""The words of column names, each under a tag that says what it speaks of."""

import re
from functools import lru_cache

UNITS = {
    "milliseconds": r"ms|msec|milliseconds?|мс",
    "seconds": r"s|secs?|seconds?|с|сек|секунд\w*",
    "minutes": r"mins?|minutes?|мин|минут\w*|хв|хвилин\w*",
    "hours": r"h|hrs?|hours?|hourly|ч|час(?:ы|ов|ах)|годин\w*",
    "days": r"days?|daily|день|дн[иіяей]\w*|дн|сут\w*|доб[аи]|діб",
    "weeks": r"weeks?|wk|weekly|недел\w+|нед|тиждень|тижн\w+",
    "months": r"months?|monthly|месяц\w*|мес|місяц\w+",
    "quarters": r"quarters?|квартал\w*",
    "years": r"years?|год[ыа]?|лет|рік|рок(?:и|ів)",
    "sprints": r"sprints?|спринт\w*",
    "iterations": r"iterations?|итерац\w+|ітерац\w+",
}
CLOCK_UNITS = ("milliseconds", "seconds", "minutes", "hours")

# The first match wins, so each word has one tag.
_TAGS = {
    "resolved": r"resol\w+|решен\w+|виріш\w+",
    "closed": r"fix\w*|clos\w+|corrected|removed|repair\w*"
    r"|исправ\w+|устран\w+|закры\w+|виправл\w+|усун\w+|закри\w+",
    "changed": r"updat\w+|modified|changed|viewed|edited|activity|mtime"
    r"|обновл\w+|оновл\w+|изменен\w+",
    "backlog": r"open|remaining|backlog|outstanding|unresolved|остал\w+|залиш\w+",
    "other": r"due|rate|ratio|mean|avg|average|mt[bt][fr]|percent\w*|%|spent|estimated?|expected"
    r"|predicted|model|planned|merged|reopen\w*|released|downtime|density|intensity|cost|deadline"
    r"|coverage|churn|срок|интенсивн\w+|средн\w+|термін|інтенсивн\w+|середн\w+",
    "issue": r"summary|title|subject|key|status|state|assignee|reporter|desc(?:ription)?|url"
    r"|тема|статус|ключ|название|назва",
    "labels": r"labels|tags",
    "type": r"type|tracker|тип|трекер",
    "severity": r"severity|серьезность|критичн[оі]сть",
    "priority": r"priority|приоритет|пріоритет",
    "detail": r"assignees|author|label|code|component\w*|module|votes|weight|comments?|notes?"
    r"|points|стан|описание|опис|автор|код|модуль|компонент\w*|голос\w*",
    "failures": r"failures|failed|fails|отказ(?:ы|ов)|відмов|неудач\w*|невдал\w+|провал\w*",
    "defects": r"faults|defects|bugs|errors|issues|incidents|crashes|problems|tickets|outages"
    r"|exceptions|ошибок|помилок|(?:дефект|баг|инцидент|інцидент)(?:ы|ов|и|ів)|сбо(?:и|ев)|збо(?:ї|їв)",
    "either": r"ошибки|помилки|відмови",  # plural, or "of a failure"
    "failure": r"failure|fail|fault|defect|bug|error|issue|incident|crash|problem|ticket|exception"
    r"|(?:отказ|ошиб|дефект|баг|сбо|відмов|помил|збо|збій|инцидент|інцидент)\w*",
    "found": r"found|detect(?:ed|ion)|discover(?:ed|y)|reported|opened|creat(?:ed|ion)|raised"
    r"|logged|submitted|filed|observed|occurr(?:ed|ence)"
    r"|(?:найден|обнаруж|выявл|создан|зарегистр|регистрац|знайден|виявл|створен|зареєстр)\w*",
    "new": r"new|per|нов(?:ы[ех]|і|их)|за",
    "total": r"total|cumulative|cum|cumul|accumulated|running|sum|всего|всього|усього|разом"
    r"|(?:итог|накоп|сумм|нарастающ|общ|сумарн|загальн|наростаюч|кумулятивн|підсум)\w*",
    "count": r"counts?|qty|quantity|amount|кол|количеств\w+|число|кільк\w+|сть",
    "number": r"number|num|no|nr|n|#",
    "id": r"id|iid|index|номер",
    "gap": r"between|gaps?|inter|interfailure|interarrival|tbf|delta|previous|prev|last|между|між",
    "interval": r"intervals?|интервал\w*|інтервал\w*",
    "length": r"length|duration|длительность|продолжительность|тривалість",
    "date": r"dates?|timestamps?|datetime|when|дат[аыи]",
    "time": r"times?|t|elapsed|ttf|врем\w+|час|часу|момент\w*|наработк\w+|напрацюванн\w+",
    "period": r"periods?|период\w*|період\w*",
    "tests": r"tests|runs|trials|attempts|cases|demands|executed"
    r"|тест(?:ы|ов|и|ів)|испытани[йя]|випробуван(?:ь|ня)|прогон\w+|запуск\w+",
    "passed": r"pass|passed|passes|success\w*|успе[шх]\w*|успі[шх]\w*|пройден\w*",
    "release": r"releases?|versions?|верси\w+|версі\w+|рел[иі]з",
    "stage": r"stages?|phase|build|round|campaign|этап\w*|етап\w*|стади\w+|сборка|збірка",
    "milestone": r"milestone|target|веха|віха",
    "affects": r"affect(?:s|ed)?|затр[ао]\w+|проявля\w+",
    "end": r"end|ends|ending|конец|окончани\w+|кінець",
    "start": r"start|starting|beginning|commencing|начал\w+|початок",
    "filler": r"of|the|in|at|on|to|and|by|this|since|utc|gmt|test|testing|run|cpu|execution|exec"
    r"|calendar|working|work|operating|software|arrival|fields|node|iso"
    r"|во|в|на|по|до|к|и|і|у|з|шт|тестирования|тестування|работы|роботи|рабоч\w+|робоч\w+",
}
# Trackers translate the names of their columns. These few say which date or detail is which.
_TRANSLATED = {
    "found": "creada creado creación création créé créée créé erstellt angelegt erstellung criado "
    "criada criação envio creato creata creazione aangemaakt gemaakt utworzono utworzone "
    "utworzony vytvořeno vytvořené vytvorené skapad oprettet opprettet luotu létrehozva "
    "oluşturuldu oluşturulan creat creati "
    "gefundene gefunden trouvés encontrados znalezione bulunan 발견된 创建 "
    "創建 建立 作成 登録 생성 만듦",
    "resolved": "resuelta resuelto resolución résolu résolue résolution erledigt gelöst resolvido "
    "resolvida risolto risolta risolti opgelost rozwiązano rozwiązane vyřešeno löst ratkaistu "
    "megoldva çözüldü 解决 解決 해결",
    "closed": "cerrada cerrado cierre fermé fermée clôture geschlossen abgeschlossen fechado "
    "concluído chiuso gesloten zamknięto uzavřeno corregidas corrigée corrigées correção "
    "lösungsversion behoben corrigés corregidos naprawione düzeltilen "
    "结束 关闭 終了 完了 修复 修正 수정",
    "changed": "actualizada actualizado actualización modificado modificación modifié "
    "modification aktualisiert geändert änderung atualizado atualizada atualização alterado "
    "aggiornato aggiornata modifica bijgewerkt gewijzigd zaktualizowano zaktualizowane "
    "aktualizováno uppdaterad opdateret oppdatert päivitetty frissítve güncellendi "
    "modificato ändrad modyfikacji güncelleme muokattu 更新 変更 업데이트 변경",
    "other": "vencimiento échéance fällig fälligkeit vencimento limite scadenza termin "
    "到期 期限 期日 기한",
    "issue": "clave resumen estado clé résumé statut état schlüssel vorgangsschlüssel "
    "zusammenfassung chave resumo chiave riepilogo stato sleutel samenvatting klucz podsumowanie "
    "titel titre título titolo sujet asunto thema özet yhteenveto souhrn 題名 主题 标题 제목 "
    "概要 要約 关键字 キー 状态 ステータス 요약 상태",
    "type": "tipo typ vorgangstyp tyyppi asiatyyppi típus ügytípus ärendetyp türü "
    "跟踪 类型 類型 タイプ トラッカー 유형",
    "severity": "severidad gravedad sévérité gravité schweregrad gravidade severidade gravità "
    "严重 重要度 심각도",
    "priority": "prioridad priorité priorität prioridade priorità prioriteit priorytet priorita "
    "prioritet prioriteetti prioritás öncelik 優先順 优先级 優先度 우선",
    "affects": "afectadas afecta affectée affectées affecte betrifft betroffene afetadas afeta "
    "interessate dotyczy vaikuttaa etkilenen betrokken ovlivňuje érintett påverkar 影响 影響 영향",
    "release": "versión versiones versão versões versione versioni versionen versie wersja wersji "
    "verze versies versioner versioihin verziók sürümler 버전",
    "date": "fecha datum",
}
# These count only in a name that is wholly known: "Errores abiertos" are not the errors found.
_BY_THEMSELVES = {
    "weeks": "woche semaine semana settimana tydzień týden vecka viikko hafta",
    "time": "zeit temps tiempo tempo czas",
    "defects": "défauts erreurs errores defectos fallos erros defeitos falhas errori difetti błędy "
    "hatalar バグ数 不具合数 障害数 缺陷数 故障数",
    "failure": "fehler 결함",
    "total": "kumuliert kumulierte cumulé cumulés acumulado acumulados",
    "new": "pro",
}
WEAK_WORDS = frozenset(" ".join(_BY_THEMSELVES.values()).split())
_TRANSLATED_TAG = {
    word: tag for tag, words in (_TRANSLATED | _BY_THEMSELVES).items() for word in words.split()
}
_IDEOGRAPHS = "\u2e80"  # from here on, scripts do not put spaces between words
_TAG = re.compile("|".join(f"(?P<{tag}>{words})" for tag, words in (UNITS | _TAGS).items()))


@lru_cache(maxsize=4096)
def tag_of(word: str) -> str:
    """The tag of a word in lower case, or nothing if it is not known."""
    match = _TAG.fullmatch(word)
    if match:
        return match.lastgroup or ""
    if word[-1] < _IDEOGRAPHS:
        return _TRANSLATED_TAG.get(word, "")
    for part, tag in _TRANSLATED_TAG.items():
        if part >= _IDEOGRAPHS and part in word:
            return tag
    return ""
