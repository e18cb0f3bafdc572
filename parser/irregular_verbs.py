"""Past forms of English verbs that no ending explains.

A corpus holds most of them too rarely to outweigh the regular script, which makes "fl" of "fled".
Forms of two verbs ("found", "saw", "lay", "wound") are left to the network, which sees the context.
"""

# Each verb, then its past forms.
_VERBS = """
    arise arose arisen, awake awoke awoken, bear borne, beat beaten, befall befell befallen,
    begin began begun, behold beheld, bend bent, bite bitten, bleed bled, blow blew blown,
    break broke broken, breed bred, bring brought, build built, burn burnt, buy bought,
    catch caught, choose chose chosen, cling clung, creep crept, deal dealt, dig dug,
    draw drew drawn, dream dreamt, drink drank drunk, drive drove driven, dwell dwelt,
    eat ate eaten, feed fed, fight fought, flee fled, fling flung, fly flew flown,
    forbid forbade forbidden, foresee foresaw foreseen, foretell foretold,
    forget forgot forgotten, forgive forgave forgiven, forsake forsook forsaken,
    freeze froze frozen, grow grew grown, hang hung, hide hid hidden, kneel knelt, lead led,
    lean leant, leap leapt, learn learnt, lend lent, light lit, mislead misled,
    mistake mistook mistaken, overhear overheard, ride rode ridden, ring rang rung, seek sought,
    sew sewn, shake shook shaken, shed shed, shine shone, shrink shrank shrunk, sing sang sung,
    sink sank sunk, slay slew slain, sleep slept, slide slid, sling slung, smell smelt, sow sown,
    speed sped, spell spelt, spill spilt, spin spun, spit spat, spoil spoilt,
    spring sprang sprung, steal stole stolen, stick stuck, sting stung, stink stank stunk,
    stride strode, strike struck stricken, string strung, strive strove striven,
    swear swore sworn, sweep swept, swell swollen, swim swam swum, swing swung, teach taught,
    tear tore torn, throw threw thrown, tread trod trodden, uphold upheld, wake woke woken,
    wear wore worn, weave wove woven, wed wed, weep wept, withhold withheld,
    withstand withstood, wring wrung
"""
PAST_TAGS = ("VBD", "VBN")
STEMS = {form: verb for verb, *forms in map(str.split, _VERBS.split(",")) for form in forms}
