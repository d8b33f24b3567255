columns: {created: [Aangemaakt], type: [Soort], resolution: [Oplossing]}
types: {defects: [Fout], enhancements: [Taak]}
outcomes: {duplicates: [Dubbel], closed: [Opgelost]}
