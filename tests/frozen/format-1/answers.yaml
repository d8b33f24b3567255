# Made up.
first_release: yes
unit_tests: {answer: yes, note: "See the log", effort: 2}
coverage: yes
reviews: some
