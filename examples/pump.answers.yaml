# Made-up answers to coqualmo. `predict survey new coqualmo -o FILE` writes out the questions.
prec: high
flex: low
resl: high
team: high
pmat: {answer: nominal, effort: 4}
rely: {answer: very_high, note: A failure can harm a patient}
data: low
ruse: nominal
docu: high
cplx: high
time: nominal
stor: nominal
pvol: low
acap: nominal
pcap: nominal
pcon: nominal
aexp: high
plex: nominal
ltex: high
tool: nominal
site: very_high
sced: nominal
automated_analysis: nominal
peer_reviews: {answer: nominal, note: Reviews are held but findings are seldom followed up}
execution_testing: {answer: high, effort: 2}
