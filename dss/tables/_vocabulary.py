"""Brings the words of headings to English: abbreviations, and Portuguese, Spanish, French and German."""

import re
import unicodedata
from functools import lru_cache

# An English word, or several, and what else stands for it. Spelt without accents, and in the singular.
_SAME = {
    # Naming
    "number": "no nr num nbr numero nummer nro",
    "id": "identifier identificador identifiant kennung",
    "name": "nome nombre nom bezeichnung designation designacao denominacion libelle",
    "code": "codigo cod cd",
    "reference": "ref referencia referenz",
    "description": "desc descr descricao descripcion beschreibung",
    "type": "tipo typ art",
    "note": "notiz nota remark comment commentaire remarque bemerkung kommentar anmerkung observacao observacoes "
    "observacion observation obs comentario",
    "status": "state estado statut etat situacao",
    # Orders
    "order": "ord ordem orden ordre auftrag auftrage encomenda pedido commande bestellung wo mo os",
    "job": "trabalho trabajo travail travaux obra arbeit",
    "customer": "client cust cliente kunde kunden",
    "product": "prod produto producto produit produkt erzeugnis",
    "production": "producao produccion produktion fabrico fabricacao fabricacion fabrication fertigung manufacturing",
    "item": "article artigo articulo artikel sku",
    "part": "parte partie teil bauteil",
    "component": "componente composant komponente",
    "quantity": "qty qtd qtde qte quant cant quantidade cantidad quantite menge tiragem tirada tirage auflage "
    "stuckzahl",
    "priority": "prio prioridade prioridad priorite prioritat urgency urgencia dringlichkeit",
    "weight": "wt wgt peso poids gewicht gewichtung weighting ponderacao ponderacion ponderation",
    "due": "prazo plazo vencimento vencimiento echeance delai fallig falligkeit frist termin",
    "delivery": "deliver deliv entrega livraison liefer lieferung",
    "deadline": "limite",
    "release": "released liberacao libertacao liberacion lancamento lanzamiento lancement freigabe",
    "earliest": "fruhester fruheste fruhestens",
    "paper": "papel papier",
    "material": "materiau matiere werkstoff substrate",
    # Routes
    "operation": "op oper opn operacao operacoes operacion vorgang vorgange arbeitsgang",
    "task": "tarefa tarea tache aufgabe",
    "activity": "activities atividade actividade actividad activite tatigkeit aktivitat",
    "process": "processing processo proceso processus prozess processamento procesamiento traitement bearbeitung",
    "step": "passo paso etapa etape schritt fase phase",
    "sequence": "seq sequencia secuencia reihenfolge folge",
    "centre": "center ctr centro posto puesto poste platz stelle station",
    "work centre": "wc",
    "machine": "mach maquina maschine maschinen equipment equipamento equipo equipement anlage",
    "resource": "recurso ressource",
    "cost": "custo costo coste cout kosten",
    "price": "preco precio prix preis",
    "setup": "mr makeready preparacao preparacion preparation acerto afinacao reglage calage rust rusten einricht",
    "teardown": "takedown washup cleanup cleaning limpeza limpieza nettoyage reinigung",
    "run": "running execucao ejecucion execution lauf",
    "rate": "taxa tasa taux cadencia cadence leistung throughput",
    "speed": "velocidade velocidad vitesse geschwindigkeit",
    "cycle": "ciclo zyklus takt",
    "family": "familia famille familie",
    "wait": "waiting waited espera attente warte warten",
    "drying": "dry secagem secado sechage trocknung trocken",
    "after": "apos despues apres nach",
    "predecessor": "pred predecessora antecessor predecesor predecesora predecesseur vorganger precedente",
    "sector": "setor secteur bereich",
    "department": "dept departamento departement abteilung",
    "calendar": "calendario calendrier kalender",
    "shift": "turno equipe schicht schichten",
    "holiday": "feriado festivo ferie feiertag",
    "changeover": "mudanca cambio changement wechsel",
    # Times
    "time": "tempo tiempo temps zeit uhrzeit horario",
    "duration": "dur duracao duracion duree dauer",
    "date": "dt data fecha datum",
    "start": "started begin inicio debut beginn anfang comeco",
    "end": "ended finish finished fim fin ende",
    "from": "desde von ab",
    "to": "ate hasta bis",
    "planned": "plan previsto prevista planeado planeada planejado planificado prevu prevue geplant soll",
    "estimated": "est estimate estimado estimada estime estimee geschatzt",
    "standard": "std padrao estandar vorgabe",
    "actual": "real reel ist",
    "mean": "avg ave average media medio promedio moyen moyenne durchschnitt durchschnittliche mittel mittlere",
    "total": "sum tot totale totaux gesamt summe soma suma somme",
    "ms": "msec millis millisecond",
    "second": "sec seg segundo seconde sekunde sekunden sek",
    "minute": "min mn minuto minuten",
    "hour": "hr hora heure stunde stunden",
    "day": "dia jour tag tage",
    "week": "wk semana semaine woche wochen",
    "piece": "pc pce ea peca pieza pza stuck stk",
    "unit": "un ud unid unidade unidad unite einheit uom",
    "copy": "copies ex exemplar ejemplar exemplaire",
    "sheet": "folha hoja pliego feuille bogen",
    "lot": "batch lote los",
    # Queues
    "call": "chamada ligacao ligacoes llamada appel anruf anrufe",
    "contact": "contacto contato kontakt",
    "volume": "vol volumen",
    "count": "cnt anzahl contagem",
    "offered": "oferecida ofrecida offert presente angeboten angebotene",
    "received": "recebida recibida recu recus eingehende",
    "answered": "handled atendida contestada repondu traite angenommen angenommene",
    "abandoned": "aban abandon abandonada abandonne abgebrochen",
    "forecast": "forecasted previsao prevision pronostico prognose",
    "arrival": "arrived chegada llegada arrivee ankunft eingang",
    "interval": "intervalo intervalle intervall franja tranche creneau",
    "period": "periodo periode zeitraum",
    "handle": "handling atendimento atencion",
    "mean handle time": "aht tma tmo dmt",
    "mean talk time": "att dmc",
    "service": "ser svc servico servicio",
    "talk": "conversacao conversacion conversation gesprach",
    "hold": "held halte retencion",
    "wrap": "wrapup acw nachbearbeitung",
    "queue": "fila cola warteschlange",
    "outcome": "resultado resultat ergebnis",
    "break": "pausa pause descanso",
    # Places
    "latitude": "lat latitud breite breitengrad",
    "longitude": "lon lng long longitud langengrad",
    "coordinate": "coord coordenada coordonnee koordinate koordinaten",
    "stop": "paragem parada arret halt haltestelle",
    "address": "addr morada endereco direccion adresse anschrift",
    "place": "local lugar lieu ort",
    "location": "localizacao ubicacion emplacement standort",
    "city": "cidade ciudad ville stadt",
    "window": "janela ventana fenetre fenster",
    # Studies
    "criterion": "criteria criterio critere kriterium kriterien",
    "alternative": "alt alternate alternativa alternativen",
    "option": "opcao opcion",
    "supplier": "vendor fornecedor proveedor fournisseur lieferant anbieter",
    "direction": "direcao direccao sentido sens richtung",
    "rank": "ranking rang classificacao clasificacion classement",
    "score": "pontuacao puntuacion punktzahl",
    "defect": "defeito defecto defaut fehler complaint reklamation reklamationen reclamacao reclamacoes reclamacion",
    "discount": "desconto descuento remise rabatt rebate saving",
    "warranty": "guarantee garantia garantie",
    "quality": "qualidade calidad qualite qualitat",
}
# Words that stand only for themselves, and by which a compound such as "duedate" is split.
_OTHERS = "work line lead ship need phone post zip pack press print"
_IDIOMS = {
    "make ready|set up|mise en (?:train|route)|puesta a punto": "setup",
    "wrap up|after call(?: work)?|pos (?:atendimento|chamada)|post (?:appel|llamada|call)": "wrap",
    "(?:wash|clean) up|tear down": "teardown",
    "^of$|^of(?= n)|(?<=no )of$|(?<=number )of$": "order",  # ordem de fabrico, ordre de fabrication
    "poste de charge": "centre",
    "^de$": "from",
    "^a$": "to",
    "^n(?= \\w)": "number",
    "(?<!^)(?:par|por|pro|je|an|a)(?= \\w)": "per",
}
_SIGNS = {"/": "per", "%": "percent", "#": "number", "€": "eur", "$": "usd", "£": "gbp", "¥": "jpy"}
_FILLERS = frozenset("of the in de do da dos das del du des der die la le el em en".split())  # noqa: SIM905
_SHORTEST_PART = 4  # of a compound, or it would find words in anything
_SHORT_PARTS = ("nr", "no", "id", "job", "run", "due", "qty", "day", "end", "min")

_ENGLISH = {
    **{word: (word,) for word in " ".join([*_SAME, _OTHERS]).split()},
    **{other: tuple(english.split()) for english, others in _SAME.items() for other in others.split()},
}
_IDIOM_PATTERNS = [(re.compile(rf"\b(?:{pattern})\b"), word) for pattern, word in _IDIOMS.items()]


def letters_of(text: str) -> str:
    """Without case, accents, spaces and signs."""
    return "".join(_plain_words(text))


@lru_cache(maxsize=8192)
def english_words(text: str) -> tuple[str, ...]:
    """Such as ("due", "date") for "DueDate", and ("setup", "time") for "Rüstzeit"."""
    signed = re.sub(r"\b[nN]\.? ?[º°]", "no ", text[:200]).replace("²", "2")
    signed = re.sub(r"[/%#€$£¥]", lambda sign: f" {_SIGNS[sign[0]]} ", signed.replace("°", " deg "))
    line = " ".join(_plain_words(re.sub(r"\b[dlDL]['’]", "", signed)))
    for pattern, word in _IDIOM_PATTERNS:
        line = pattern.sub(word, line)
    return tuple(english for word in line.split() if word not in _FILLERS for english in _translated(word))


@lru_cache(maxsize=64)
def word_set(words: str) -> frozenset[str]:
    """Of a list with spaces between, which may be longer than any heading."""
    return frozenset(english for word in words.split() for english in english_words(word))


def _plain_words(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200])
    plain = "".join(letter for letter in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(letter))
    return re.findall(r"[^\W_]+", plain.casefold())


def _translated(word: str) -> tuple[str, ...]:
    return _known(word) or _compound(word) or (word.removesuffix("s") if len(word) > 3 and word[-2] != "s" else word,)


def _known(word: str) -> tuple[str, ...] | None:
    unaccented = re.sub(r"(?<=[aou])e(?=.)", "", word)  # Germans write ue for ü
    forms = (word, word.removesuffix("s"), word.removesuffix("es"), unaccented)
    return next((_ENGLISH[form] for form in forms if form in _ENGLISH), None)


def _compound(word: str) -> tuple[str, ...] | None:
    for cut in range(min(len(word) - 2, 30), 1, -1):
        head, tail = word[:cut], word[cut:]
        are_long = all(len(part) >= _SHORTEST_PART or part in _SHORT_PARTS for part in (head, tail))
        if are_long and (first := _known(head)) and (rest := _known(tail) or _compound(tail)):
            return first + rest
    return None
